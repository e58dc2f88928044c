"""Keeps bad frames from LiteEth's layers, which would join one that is cut short to the next."""

from typing import Any

from liteeth.common import eth_phy_description
from litex.soc.interconnect.stream import Endpoint
from migen import READ_FIRST, Cat, If, Memory, Module, Signal

DEPTH = 1024
LEAST_WORDS, MOST_WORDS = 15, 380
"""Of a frame without its check sequence."""


def frame_filter() -> Any:
    """Stores each frame, and forwards it only if it has a legal size, a right checksum and room."""
    module = Module()
    module.sink = sink = Endpoint(eth_phy_description(32))
    module.source = source = Endpoint(eth_phy_description(32))
    memory = Memory(32 + 4 + 1, DEPTH)
    writer = memory.get_port(write_capable=True, mode=READ_FIRST)
    reader = memory.get_port(has_re=True, mode=READ_FIRST)
    module.specials += [memory, writer, reader]

    # Whole frames lie from `read` to `kept`, and the one that is coming from there to `written`.
    read, kept, written, following = (Signal(max=DEPTH) for _ in range(4))
    words, is_spoilt = Signal(max=MOST_WORDS + 1), Signal()
    is_good = writer.we & (sink.error == 0) & (words >= LEAST_WORDS - 1)
    module.comb += [
        sink.ready.eq(1),
        following.eq(written + 1),
        writer.we.eq(sink.valid & ~is_spoilt & (following != read) & (words != MOST_WORDS)),
        writer.adr.eq(written),
        writer.dat_w.eq(Cat(sink.data, sink.last_be, sink.last)),
        reader.re.eq((read != kept) & (~source.valid | source.ready)),
        reader.adr.eq(read),
        source.data.eq(reader.dat_r[:32]),
        source.last_be.eq(reader.dat_r[32:36]),
        source.last.eq(reader.dat_r[36]),
    ]
    module.sync += [
        If(writer.we, written.eq(following), words.eq(words + 1)).Elif(sink.valid, is_spoilt.eq(1)),
        If(
            sink.valid & sink.last,
            words.eq(0),
            is_spoilt.eq(0),
            If(is_good, kept.eq(following)).Else(written.eq(kept)),
        ),
        If(reader.re, read.eq(read + 1)),
        source.valid.eq(reader.re | (source.valid & ~source.ready)),
    ]
    return module
