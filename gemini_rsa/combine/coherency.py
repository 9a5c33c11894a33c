"""The coherency of two horizontal components, and the percentage rule that matches it."""

from gemini_rsa.combine.arguments import require

_BETA_SHAPE = 2.55


def coherency_exceeded(probability: float) -> float:
    """The |c| that is exceeded with this probability, c being beta(2.55, 2.55) on −1..1."""
    from scipy.special import betaincinv

    require(0 < probability < 1, "the probability must be between 0 and 1: write 15 % as 0.15")
    return 2 * float(betaincinv(_BETA_SHAPE, _BETA_SHAPE, 1 - probability / 2)) - 1


def equivalent_percentage(cross_correlation: float, ratio: float) -> float:
    """X/100 of the 100+X rule that is exact where the smaller response is `ratio` times the larger.

    It solves 1 + (X/100) r = √(1 + r² + 2ρr), where r is the ratio and ρ the cross-correlation.
    """
    require(0 < ratio <= 1, "the response ratio must be above 0 and at most 1")
    require(abs(cross_correlation) <= 1, "the cross-correlation must be from -1 to 1")
    return ((1 + ratio**2 + 2 * cross_correlation * ratio) ** 0.5 - 1) / ratio
