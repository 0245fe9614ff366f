import numpy as np
import pytest
import scipy.signal

from pvtriage.peaks import find_peaks, flanks


@pytest.mark.parametrize("levels", [4, 1000])
def test_peaks_are_scipys(levels):
    rng, count = np.random.default_rng(0), 0
    for size in rng.integers(1, 60, 200):
        values = rng.integers(levels, size=size) / levels
        places, theirs = scipy.signal.find_peaks(values, prominence=0.2, width=0, rel_height=0.9)
        found = find_peaks(values, 0.2)
        assert found == list(zip(places, theirs["prominences"], strict=True))
        ends = zip(np.floor(theirs["left_ips"]), np.ceil(theirs["right_ips"]), strict=True)
        assert [flanks(values, peak, 0.9) for peak in found] == list(ends)
        count += len(found)
    assert count > 500
