"""What a batch of trials shares or leaves out changes no trial's F."""

import numpy as np
import pytest

from morido.core.stability import Limits
from morido.core.stability.circles import Circles
from morido.core.stability.composites import Composites
from morido.core.stability.ends import EntryExitRanges
from morido.core.stability.long_slips import LongSlips
from morido.core.stability.oriented import OrientedSection
from morido.core.stability.trials import factors

from ..sections import varied_dike


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("kind", "method"), [(Circles, "bishop"), (Composites, "spencer"), (LongSlips, "uplift_van")]
)
def test_a_trial_has_the_same_f_alone_as_among_others(seed, kind, method):
    oriented = OrientedSection.towards(varied_dike(seed), "right")
    family = kind(EntryExitRanges(oriented, Limits(min_depth=0.5)))
    points = family.first_trials(0.1)
    together = factors(family, method, points)
    rows = np.random.default_rng(seed).choice(np.flatnonzero(np.isfinite(together)), 8)
    alone = [factors(family, method, points[[row]])[0] for row in rows]
    assert alone == pytest.approx(together[rows], rel=1e-6)
