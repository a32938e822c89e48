"""Release 2 worked out these digests. Stores find their held plans by them, so they must never change."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime

import pytest

from mssm import Sortie
from mssm.files.samples import load_sample
from mssm.model import fields
from tests.stored import COUNTS, DAY, TRIAL

SAMPLES = {
    "report-example": "e9f8364608ea730daefe2560a36daf7abe307c1aa59e813a123931206e68f709",
    "flying-day": "a7682c92a2a602dc33a6d493c63de3660d5a26ea23e81d37411638ff7f8b7b14",
    "tiny": "14b7deaf5567a8f53c49a2f269d6d874cd61906fb2bf12a9df335cac018304f8",
    "ordinary-day": "27b36bdf24bf878cd4155befb7d16b3c02b41804c17c5c57ca0ec2749ed6bdb8",
    "wing": "1c486c3103ba7d26675e36c5f9990570e73267ac4c45e74ea9e42cc765ca9c4c",
}
OTHERS = {
    "ae46e63fa6de59e6471986faaf71e9948556ab9c8cb95c61f30190c0aed23746": COUNTS,
    "12d86d93b6754406592de0fa0fa0f1c3b47b6526ab7d9abb3ef48832da92b45a": DAY,
    "ab0a03adff969cd246803584dca12786c98ed446940c5dc26000dec1d59286a1": TRIAL,
    "431c4b1a71964672d91e878b6186570b0ae3b11ffefaa301e844cbae4d98e5f5": replace(
        COUNTS, write_ups=[("0415", "Radar", 2, 8)]
    ),
    "4e44d865d08d65c59d390dd211db862bbc412bcbe167a79d181a34267e95aa42": replace(COUNTS, ready_before=3),
    "a8363c2b3e116d7fa1372cccfd7fe3d82e52372b0e6493e2133c811ac2c1fb0a": replace(
        DAY, start=datetime(2026, 11, 1, 6, 30, tzinfo=UTC)
    ),
    "b6736e9bd1eda65bfe3fd7d64ec829bed08476a33d7a745e7034dc49f25ff822": replace(DAY, shifts=(), flying=()),
    "6627b712382baa2375dd9a994f1c3b9c46000f12e5fcaf9d6ddd5b6313af5f09": replace(
        DAY, flying=DAY.flying[:1], time_zone="UTC"
    ),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_keeps_its_digest(name):
    assert load_sample(name).fingerprint == SAMPLES[name]


@pytest.mark.parametrize("digest", OTHERS)
def test_a_scenario_with_any_field_of_format_2_keeps_its_digest(digest):
    assert OTHERS[digest].fingerprint == digest


def test_a_new_field_of_a_record_counts_only_once_it_is_used(monkeypatch):
    later = dataclass(frozen=True)(
        type("Sortie", (Sortie,), {"__annotations__": {"pilot": str}, "pilot": ""})
    )
    monkeypatch.setitem(fields.TABLES, "flying", fields.TABLES["flying"]._replace(record=later))
    first, *rest = (later(**vars(sortie)) for sortie in DAY.flying)
    assert replace(DAY, flying=[first, *rest]).fingerprint == DAY.fingerprint
    assert replace(DAY, flying=[replace(first, pilot="Viper"), *rest]).fingerprint != DAY.fingerprint
