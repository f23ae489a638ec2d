"""The sentences that open and close the overview. Each is said only if the verdicts bear it out."""

from experiments.common.claim import Claim, Finding
from experiments.common.phrases import percent

GAINS = {"table-1-trend": "with more relaxation", "figure-5-adaptive": "with its adaptive step"}
RIVALS = ("figure-4-extragradient", "figure-4-subgradient", "figure-5-proximal-fixed", "figure-5-proximal-adaptive")


def headline(theory: Finding, experiments: list[Finding]) -> str:
    first = "holds as far as we can check it" if theory.verdict == "not contradicted" else "is partly unconfirmed"
    verdicts = {finding.verdict for finding in experiments}
    second = "hold" if verdicts == {"reproduced"} else "fail" if verdicts == {"not reproduced"} else "hold in part"
    return f"The theory {first}, and the experiments {second}."


def what_holds(claims: list[Claim]) -> str:
    verdicts = {claim.id: claim.verdict for claim in claims}
    gains = [words for name, words in GAINS.items() if verdicts[name] == "reproduced"]
    sentences = ["FBF is the paper's method."]
    if gains:
        sentences = [f"The paper's method, FBF, is faster {' and '.join(gains)}, as the paper says."]
    if all(verdicts[name] == "conditional" for name in RIVALS):
        sentences.append("Its lead over other methods depends on constants that the paper does not state.")
    sentences.append("Its step comes from a Lipschitz constant L, which is missing for Table 1 and Figure 4.")
    return " ".join(sentences)


def key(tie: float) -> str:
    return (
        "A conditional claim holds for one reading of what the paper leaves open, and not for another. An L is valid "
        f"if it really is a Lipschitz constant. “About half” and “ties” allow {percent(tie)}."
    )
