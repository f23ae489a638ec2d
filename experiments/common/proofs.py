"""Claims that rest on certificates alone."""

from collections.abc import Iterable

from experiments.common.certificate import Certificate
from experiments.common.claim import Claim, Kind


class Proofs:
    """The certificates by id, and the claims that rest on them alone."""

    def __init__(self, certificates: Iterable[Certificate]) -> None:
        self._by_id = {certificate.id: certificate for certificate in certificates}

    def hold(self, *ids: str) -> bool:
        return bool(ids) and all(self._by_id[name].holds for name in ids)

    def hypotheses(self, *ids: str) -> str:
        """A sentence to append to a result, if the certificates use any."""
        stated = [words for name in ids for words in self._by_id[name].hypotheses.split("; ")]
        used = dict.fromkeys(filter(None, stated))
        return f". Hypotheses: {'; '.join(used)}" if used else ""

    def value(self, name: str) -> float:
        """The upper end of the certificate's enclosure."""
        return float(self._by_id[name].upper)

    def claim(
        self,
        id: str,
        where: str,
        claim: str,
        needs: list[str],
        measured: str,
        kind: Kind = "theory",
        paper_value: str | None = None,
        readings: dict[str, bool] | None = None,
    ) -> Claim:
        """With `readings`, the certificates also show for which of them the claim fails."""
        noun = "certificates" if len(needs) > 1 else "certificate"
        rule = f"a computer checks the {noun} {', '.join(needs)}"
        evidence = "paper_tables/certificates.csv", "docs/proofs.md"
        if not self.hold(*needs):
            refused = ", ".join(name for name in needs if not self.hold(name))
            measured = f"Refused, and so unproved: {refused}"
            return Claim(id, where, claim, rule, measured, False, evidence, paper_value, kind)
        measured += self.hypotheses(*needs)
        return Claim(id, where, claim, rule, measured, readings or True, evidence, paper_value, kind, "proved")

    def not_monotone(self, name: str, where: str, points: str = "two points of C") -> Claim:
        return self.claim(
            f"{name}-operator",
            where,
            "F is pseudo-monotone and not monotone.",
            [f"pseudo-monotone-{name}", f"not-monotone-{name}"],
            "F is a positive multiple of a monotone map, and "
            f"⟨F(x) − F(y), x − y⟩ = {self.value(f'not-monotone-{name}'):.4f} at {points}",
        )
