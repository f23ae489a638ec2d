"""The default method, which is ours and no part of the paper."""
