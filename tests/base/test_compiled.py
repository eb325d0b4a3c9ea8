"""Telling a whole build from a part of one."""

import pytest

from medoids._base import compiled


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("_core.pyx", "_core.pyx is not compiled"),
        ("_twin/state.pyx", "state.pyx is not compiled"),
        (".ipynb_checkpoints/_core-checkpoint.pyx", ""),
        ("_twin/.ipynb_checkpoints/state-checkpoint.pyx", ""),
        ("_twin/._state.pyx", ""),
    ],
)
def test_only_a_real_source_needs_its_module(tmp_path, monkeypatch, source, reason):
    (tmp_path / source).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / source).touch()
    monkeypatch.setattr(compiled, "_PACKAGE", tmp_path)
    assert compiled._why_not_loaded() == reason
