"""Newton's jumps.

jumps.py says when to try one, and models.py linearises the problem. affine.py solves that, by faces.py or interior.py,
and system.py has the linear algebra of both. squares.py has the steps for a restart.
"""
