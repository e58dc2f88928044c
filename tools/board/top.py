"""The module board_top: the clocks, the resets, the two PHYs and the LEDs around board_system."""

from typing import Any

from litedram.phy import ECP5DDRPHY
from liteeth.phy.ecp5rgmii import LiteEthPHYRGMII
from litex.soc.cores.clock import ECP5PLL
from migen import ClockDomain, ClockSignal, If, Instance, Module, ResetSignal, Signal
from migen.genlib.resetsync import AsyncResetSynchronizer

from tools.board.description import Board

START_HERTZ = 25e6
"""Of the clock on which the DDR PHY starts its DLL and edge clock."""


class Top:
    def __init__(self, board: Board) -> None:
        self.module = Module()
        self.platform = board.platform()
        self._board = board
        request = self.platform.request
        self.ddr = ECP5DDRPHY(request("ddram"), sys_clk_freq=1e6 * board.megahertz)
        self._ethernet = LiteEthPHYRGMII(
            request("eth_clocks"), request("eth"), rx_delay=board.rx_delay, with_inband_status=False
        )
        self.module.submodules.ddr = self.ddr
        self.module.submodules.ethernet = self._ethernet
        self._add_clocks()

    def _add_clocks(self) -> None:
        """The PHY's edge clock runs at twice the system's, and must be stopped to align the two."""
        platform, hertz = self.platform, 1e6 * self._board.megahertz
        sys, fast, start = (ClockDomain(name) for name in ("sys", "sys2x_i", "init"))
        edge, power = ClockDomain("sys2x"), ClockDomain("power", reset_less=True)
        self.module.clock_domains += [sys, fast, start, edge, power]
        oscillator = platform.request(platform.default_clk_name)

        waited = Signal(17)
        self.module.comb += power.clk.eq(oscillator)
        self.module.sync.power += If(~waited[-1], waited.eq(waited + 1))
        self.module.submodules.pll = pll = ECP5PLL()
        self.module.comb += pll.reset.eq(~waited[-1] | ~platform.request(self._board.reset_pin))
        pll.register_clkin(oscillator, 1e9 / platform.default_clk_period)
        pll.create_clkout(fast, 2 * hertz, margin=0)
        pll.create_clkout(start, START_HERTZ)
        self.module.specials += [
            Instance("ECLKSYNCB", i_ECLKI=fast.clk, i_STOP=self.ddr.init.stop, o_ECLKO=edge.clk),
            Instance(
                "CLKDIVF",
                p_DIV="2.0",
                i_CLKI=edge.clk,
                i_RST=self.ddr.init.reset,
                i_ALIGNWD=0,
                o_CDIVX=sys.clk,
            ),
            AsyncResetSynchronizer(sys, ~pll.locked | self.ddr.init.reset),
        ]
        # The PHY and the queues between the clocks restart with the system.
        self.module.comb += self._ethernet.crg._reset.storage.eq(ResetSignal("sys"))

    def hold(self, ports: dict[str, Any]) -> None:
        """Instantiates the module board_system, which has these ports."""
        ddr, rx, tx = self.ddr, self._ethernet.source, self._ethernet.sink
        wires = {
            "rx_valid_i": rx.valid,
            "rx_data_i": rx.data,
            "rx_last_i": rx.last,
            "tx_valid_o": tx.valid,
            "tx_data_o": tx.data,
            "selects_o": ddr._dly_sel.storage,
            "rewinds_o": ddr._rdly_dq_rst.re,
            "delays_o": ddr._rdly_dq_inc.re,
            "slips_o": ddr._rdly_dq_bitslip.re,
            "forgets_bursts_o": ddr._burstdet_clr.re,
            "saw_bursts_i": ddr._burstdet_seen.status,
        }
        self.module.comb += ddr._rdly_dq_bitslip_rst.re.eq(ddr._rdly_dq_rst.re)
        for domain in ("sys", "eth_rx", "eth_tx"):
            wires |= {
                f"{domain}_clk_i": ClockSignal(domain),
                f"{domain}_rst_i": ResetSignal(domain),
            }
        for name in ports:
            if name.startswith("dfi"):
                wires[name] = getattr(ddr.dfi.phases[int(name[3])], name[5:-2])
            elif name not in wires:
                wires[name] = Signal(name=name[:-2])
        connections = {f"{name[-1]}_{name}": wires[name] for name in ports}
        self.module.specials += Instance("board_system", name="u_system", **connections)
        self._add_leds(wires)

    def _add_leds(self, wires: dict[str, Any]) -> None:
        beat, afterglow = Signal(26), Signal(21)
        self.module.sync += [
            beat.eq(beat + 1),
            If(wires["is_busy_o"], afterglow.eq(2**21 - 1)).Elif(
                afterglow != 0, afterglow.eq(afterglow - 1)
            ),
        ]
        started, failed = wires["has_started_o"], wires["has_failed_o"]
        colours = [
            (0, beat[-1], 0),
            (failed, started & ~failed, 0),
            (0, 0, wires["is_open_o"]),
            (0, afterglow != 0, 0),
        ]
        for pins, lights in zip(self._board.leds(self.platform), colours, strict=False):
            for pin, light in zip(pins, lights, strict=True):
                self.module.sync += pin.eq(light == 0)
