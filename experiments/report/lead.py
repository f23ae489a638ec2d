"""The sentences that open and close the overview. Each is said only if the verdicts bear it out."""

from experiments.common.claim import Claim, Finding
from experiments.common.phrases import percent

GAINS = {"table-1-trend": "with more relaxation ρ", "figure-5-adaptive": "with its adaptive step"}
RIVALS = ("figure-4-extragradient", "figure-4-subgradient", "figure-5-proximal-fixed", "figure-5-proximal-adaptive")


def headline(theory: Finding, experiments: list[Finding]) -> str:
    first = "holds as far as we can check it" if theory.verdict == "not contradicted" else "is partly unconfirmed"
    verdicts = {finding.verdict for finding in experiments}
    if verdicts == {"reproduced"}:
        second = "hold"
    elif verdicts == {"not reproduced"}:
        second = "fail"
    else:
        second = "hold in part"
    return f"The theory {first}, and the experiments {second}."


def what_holds(claims: list[Claim]) -> str:
    verdicts = {claim.id: claim.verdict for claim in claims}
    gains = [words for name, words in GAINS.items() if verdicts[name] == "reproduced"]
    sentences = ["FBF is the paper's method."]
    if gains:
        sentences = [f"The paper's method, FBF, is faster {' and '.join(gains)}."]
    if all(verdicts[name] == "conditional" for name in RIVALS):
        sentences.append("Its lead over other methods depends on constants that the paper does not state.")
    sentences.append("Table 1 and Figure 4 lack the Lipschitz constant L that sets the step.")
    sentences.append("An L is valid if it really is a Lipschitz constant.")
    return " ".join(sentences)


def key(tie: float) -> str:
    return (
        "A conditional claim holds only for some readings of what the paper leaves open. "
        f"“Half” and “ties” allow {percent(tie)}."
    )
