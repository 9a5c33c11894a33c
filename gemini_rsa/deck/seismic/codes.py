"""What each code on a spectrum card means. The reader and the writer both go by these tables.

A rule that is in none of them has no code, and is written as a keyword line.
"""

from gemini_rsa.model.excitation import Ordinate
from gemini_rsa.model.options import Correlation, Interpolation, ModalRule, Residual, Rigid

NABS = {
    0: ModalRule.SRSS,
    1: ModalRule.GROUPING,
    2: ModalRule.TEN_PERCENT,
    3: ModalRule.NRC_DOUBLE_SUM,
    4: ModalRule.DOUBLE_SUM,
    5: ModalRule.ABSOLUTE_SUM,
}
HIGHEST_NABS = 5  # GEMINI reads every higher code as this one, so a new rule can have none
NABS_WITH_CARD_1A = (1, 2, 3, 4)
ICORR = {
    0: Correlation.GUPTA_CORDERO,
    1: Correlation.ROSENBLUETH,
    2: Correlation.DER_KIUREGHIAN,
    3: Correlation.CQC,
    99: Correlation.GIVEN,
}
IRRC = {0: Rigid.NONE, 1: Rigid.GUPTA, 2: Rigid.ASCE_4_86, 3: Rigid.LINDLEY_YOW, 99: Rigid.GIVEN}
IRRR = {0: Residual.NONE, 1: Residual.MISSING_MASS}
INTERPOLATION = {0: Interpolation.LINEAR, 1: Interpolation.LOG_LOG}
ORDINATE = {0: Ordinate.ACCELERATION, 1: Ordinate.VELOCITY, 2: Ordinate.DISPLACEMENT}
SAP_ORDINATE = {0: Ordinate.DISPLACEMENT, 1: Ordinate.ACCELERATION}
