"""k-medoids clustering after Schubert and Rousseeuw, "Faster k-Medoids Clustering" (2019).

>>> import medoids
>>> medoids.fastpam1([0, 1, 2, 10, 11, 12], 2, metric="manhattan").medoids.tolist()
[1, 4]
"""

from . import reference
from ._api_sampling import clara, clarans, fastclara, fastclarans
from ._api_starts import build, kmeanspp, lab, park_jun
from ._api_swaps import alternating, fasterpam, fastpam, fastpam1, fastpam2, pam, reynolds
from ._pairwise import from_similarity, pairwise
from ._result import Result
from .reference import Swap

__version__ = "0.1.0"

__all__ = [
    "Result",
    "Swap",
    "alternating",
    "build",
    "clara",
    "clarans",
    "fastclara",
    "fastclarans",
    "fasterpam",
    "fastpam",
    "fastpam1",
    "fastpam2",
    "from_similarity",
    "kmeanspp",
    "lab",
    "pairwise",
    "pam",
    "park_jun",
    "reference",
    "reynolds",
]
