"""Checkpoints that a release wrote still resume.

A checkpoint resumes by replay, so this holds only while every algorithm proposes the same points.
Never renew the files: an algorithm that must change needs a way to replay its old logs.
"""

import zipfile
from pathlib import Path

import pytest

import mopso_core as mc
from mopso_core.study.platform import fingerprint

LOGS = zipfile.ZipFile(Path(__file__).with_name("checkpoints-1.zip"))
# The release replays them on x86-64 with glibc, both with AVX-512 and without.
PLATFORMS = {LOGS.comment.decode(), "02b65cdcfa7914e5"}


def bowls(x):
    return [x[0] * x[0] + x[2], (x[0] - 1) * (x[0] - 1) + x[1] * x[1]]


def solve(f, algorithm, log):
    problem = mc.Problem(f, [-2, -2, 0], [2, 2, 1], constraints=lambda x: x[1] - 1)
    return mc.minimize(problem, algorithm, evaluations=600, seed=1, checkpoint=log)


@pytest.mark.parametrize("name", LOGS.namelist())
def test_a_log_of_version_1_is_replayed_whole(name, tmp_path):
    if fingerprint() not in PLATFORMS:
        pytest.skip("The logs were written under another maths library.")
    log, calls = Path(LOGS.extract(name, tmp_path)), []
    result = solve(lambda x: calls.append(x) or bowls(x), log.stem, log)
    assert (result.evaluations, calls) == (600, [])
    assert result.F.tolist() == [bowls(x) for x in result.X] != []
    assert log.read_bytes() == LOGS.read(name)
