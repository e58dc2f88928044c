from tools.board.bitstream import timing_faults


def test_a_missed_or_unconstrained_clock_fails_the_build():
    ethernet = {"achieved": 150.0, "constraint": 125.0}
    assert not timing_faults({"sys": {"achieved": 61.0, "constraint": 60.02}, "rx": ethernet}, 60)
    for clocks in (
        {"sys": {"achieved": 59.9, "constraint": 60.0}, "rx": ethernet},
        {"sys": {"achieved": 70.0, "constraint": 12.0}, "rx": ethernet},
        {"sys": {"achieved": 70.0, "constraint": 60.0}},
    ):
        assert len(timing_faults(clocks, 60)) == 1
