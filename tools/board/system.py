"""The module board_system: all of the design but the clocks and the two PHYs.

The bitstream and the simulation are built from the same file of it.
"""

from ipaddress import IPv4Address
from typing import Any

from litedram.core.controller import ControllerSettings, LiteDRAMController
from litedram.core.crossbar import LiteDRAMCrossbar
from litedram.init import get_sdram_phy_init_sequence
from litedram.phy.dfi import Interface
from liteeth.common import eth_phy_description
from liteeth.core import LiteEthUDPIPCore
from liteeth.mac.preamble import LiteEthMACPreambleChecker
from litex.soc.interconnect.stream import Buffer, Endpoint
from migen import Cat, ClockDomain, ClockDomainsRenamer, Constant, If, Instance, Module, Signal

from tools.board.description import Board
from tools.board.frame_filter import frame_filter

UDP_PORT = 7453
MAC_PREFIX = 0x0249
"""Locally administered. The IP address follows, so boards on one network differ."""
DFI_OUTPUTS = ("address", "bank", "cs_n", "ras_n", "cas_n", "we_n", "cke", "odt", "reset_n")
DFI_OUTPUTS_OF_DATA = ("wrdata", "wrdata_mask", "wrdata_en", "rddata_en")
DFI_INPUTS = ("rddata", "rddata_valid")
PING_BYTES = 8192
"""LiteEth hangs if its queue of pings fills up. This is more than the four that it can hold."""
WRITE, READ = 0b100, 0b101
LEVELLING = {"selects": 2, "rewinds": 1, "delays": 1, "slips": 1, "forgets_bursts": 1}
STATES = ("has_started", "has_failed", "is_open", "is_busy")


class BytePhy:
    """What LiteEth needs to know of a gigabit PHY."""

    dw = 8

    def __init__(self) -> None:
        self.sink = Endpoint(eth_phy_description(8))
        self.source = Endpoint(eth_phy_description(8))


class System:
    """`ports` maps each port's name to its signal. Inputs end in _i, and outputs in _o."""

    def __init__(self, board: Board, phy_settings: Any, address: IPv4Address) -> None:
        self.module = Module()
        self.ports: dict[str, Any] = {}
        self._hertz = 1e6 * board.megahertz
        self._logic: dict[str, Any] = {}
        self.memory = board.memory(self._hertz, "1:2")
        self.memory.timing_settings.tRFC = self.memory.ns_to_cycles(board.refresh_nanoseconds)
        self.parameters = {
            "Megahertz": board.megahertz,
            "ModeRegisters": mode_registers(phy_settings, self.memory.timing_settings),
            "IsFloat": int(board.is_float),
            "Actors": board.actors,
            "RowsPerActor": board.rows_per_actor,
            "ChipColumns": board.chip_columns,
        }
        self._add_clocks()
        self._add_network(address)
        for name in STATES:
            self._logic[f"o_{name}_o"] = self._port(f"{name}_o")
        self._add_memory(phy_settings)
        parameters = {
            f"p_{name}": Constant(value, 64 if name == "ModeRegisters" else 32)
            for name, value in self.parameters.items()
        }
        self.module.specials += Instance("board_logic", name="u_logic", **parameters, **self._logic)

    def _port(self, name: str, width: int = 1) -> Any:
        self.ports[name] = Signal(width, name_override=name)
        return self.ports[name]

    def _expose(self, name: str, inner: Any) -> None:
        port = self._port(name, len(inner))
        self.module.comb += inner.eq(port) if name.endswith("_i") else port.eq(inner)

    def _add_clocks(self) -> None:
        domains = {name: ClockDomain(name) for name in ("sys", "eth_rx", "eth_tx")}
        self.module.clock_domains += list(domains.values())
        for name, domain in domains.items():
            for kind in ("clk", "rst"):
                signal = getattr(domain, kind)
                signal.name_override = f"{name}_{kind}_i"
                self.ports[signal.name_override] = signal
        self._logic |= {"i_clk_i": domains["sys"].clk, "i_rst_i": domains["sys"].rst}

    def _add_network(self, address: IPv4Address) -> None:
        phy = BytePhy()
        for field in ("valid", "data", "last"):
            self._expose(f"rx_{field}_i", getattr(phy.source, field))
        for field in ("valid", "data"):
            self._expose(f"tx_{field}_o", getattr(phy.sink, field))
        # With words of 32 bits, only the width converters and queues run at 125 MHz.
        stack = LiteEthUDPIPCore(
            phy,
            mac_address=MAC_PREFIX << 32 | int(address),
            ip_address=int(address),
            clk_freq=self._hertz,
            dw=32,
            icmp_fifo_depth=PING_BYTES,
            with_ip_broadcast=False,
            with_sys_datapath=True,
        )
        self.module.submodules.network = stack
        port = stack.udp.crossbar.get_port(UDP_PORT, dw=32)
        received, sent, mac = port.source, port.sink, stack.mac.core
        arriving = self._guard_reception(mac.rx_datapath.pipeline)
        peer, has_traffic = Signal(48), self._port("has_traffic_o")
        self.module.sync += has_traffic.eq(arriving.valid | mac.source.valid | mac.sink.valid)
        self.module.comb += [
            phy.sink.ready.eq(1),
            received.ready.eq(1),
            sent.src_port.eq(UDP_PORT),
            sent.last_be.eq(sent.last << 3),
            Cat(sent.dst_port, sent.ip_address).eq(peer),
        ]
        self._logic |= {
            "i_in_valid_i": received.valid,
            "i_in_data_i": received.data,
            "i_in_is_last_i": received.last,
            "i_in_bytes_i": received.length,
            "i_in_peer_i": Cat(received.src_port, received.ip_address),
            "o_out_valid_o": sent.valid,
            "i_out_ready_i": sent.ready,
            "o_out_data_o": sent.data,
            "o_out_is_last_o": sent.last,
            "o_out_bytes_o": sent.length,
            "o_out_peer_o": peer,
            "i_has_traffic_i": has_traffic,
        }

    def _guard_reception(self, stages: list[Any]) -> Any:
        """Changes the MAC's stages between the PHY and the layers. Returns what the filter gets."""
        # LiteEth's own stage takes words, and so misses a preamble that has lost a byte.
        preamble = ClockDomainsRenamer("eth_rx")(LiteEthMACPreambleChecker(8))
        inner = [
            stage for stage in stages[1:-1] if not isinstance(stage, LiteEthMACPreambleChecker)
        ]
        # Without the buffer, the longest path leads from ping's ready back through every layer.
        frames, buffer = frame_filter(), Buffer(eth_phy_description(32), pipe_ready=True)
        self.module.submodules += [preamble, frames, buffer]
        stages[1:-1] = [preamble, *inner, frames, buffer]
        return frames.sink

    def _add_memory(self, phy_settings: Any) -> None:
        geometry = self.memory.geom_settings
        controller = LiteDRAMController(
            phy_settings,
            geometry,
            self.memory.timing_settings,
            self._hertz,
            # Each pause for refreshing closes the rows, so JESD79-3's most, eight, go together.
            ControllerSettings(with_auto_precharge=False, refresh_postponing=8),
        )
        crossbar = LiteDRAMCrossbar(controller.interface)
        self.module.submodules.controller = controller
        self.module.submodules.crossbar = crossbar
        port, address = crossbar.get_port(), Signal(28)
        self.module.comb += [port.cmd.addr.eq(address), port.wdata.we.eq(0xFFFF)]
        self._logic |= {
            "o_command_valid_o": port.cmd.valid,
            "i_command_ready_i": port.cmd.ready,
            "o_command_writes_o": port.cmd.we,
            "o_command_address_o": address,
            "i_takes_data_i": port.wdata.ready,
            "o_write_data_o": port.wdata.data,
            "i_read_valid_i": port.rdata.valid,
            "i_read_data_i": port.rdata.data,
            "i_saw_bursts_i": self._port("saw_bursts_i", 2),
        }
        for name, width in LEVELLING.items():
            self._logic[f"o_{name}_o"] = self._port(f"{name}_o", width)

        shape = (geometry.addressbits, geometry.bankbits, 1, phy_settings.dfi_databits, 2)
        pins, startup = Interface(*shape), Interface(*shape)
        self._add_startup(startup, phy_settings)
        for k, phase in enumerate(pins.phases):
            ours, theirs = startup.phases[k], controller.dfi.phases[k]
            for field in (*DFI_OUTPUTS, *DFI_OUTPUTS_OF_DATA):
                pin = getattr(phase, field)
                choice = If(self.ports["has_started_o"], pin.eq(getattr(theirs, field)))
                self.module.comb += choice.Else(pin.eq(getattr(ours, field)))
                self._expose(f"dfi{k}_{field}_o", pin)
            for field in DFI_INPUTS:
                self._expose(f"dfi{k}_{field}_i", getattr(theirs, field))
        self._logic["i_startup_data_valid_i"] = controller.dfi.phases[0].rddata_valid

    def _add_startup(self, dfi: Any, phy_settings: Any) -> None:
        """Reads and writes go out in the PHY's phases for them, and all else in the first."""
        widths = {"reset_n": 1, "cke": 1, "odt": 1, "command": 3, "bank": 2, "address": 16}
        pins = {name: Signal(width) for name, width in (widths | {"data": 128}).items()}
        self._logic |= {f"o_startup_{name}_o": signal for name, signal in pins.items()}
        command = pins.pop("command")
        self.module.comb += Cat(*(phase.wrdata for phase in dfi.phases)).eq(pins.pop("data"))
        for k, phase in enumerate(dfi.phases):
            writes = (command == WRITE) & int(k == phy_settings.wrphase)
            reads = (command == READ) & int(k == phy_settings.rdphase)
            is_other = (command != WRITE) & (command != READ) & int(k == 0)
            lines = Cat(phase.we_n, phase.cas_n, phase.ras_n)
            self.module.comb += [
                *(getattr(phase, name).eq(signal) for name, signal in pins.items()),
                phase.cs_n.eq(0),
                phase.wrdata_en.eq(writes),
                phase.rddata_en.eq(reads),
                If(writes | reads | is_other, lines.eq(command)).Else(lines.eq(0b111)),
            ]


def mode_registers(phy_settings: Any, timing: Any) -> int:
    """LiteDRAM's values of MR0 to MR3, in 16 bits each."""
    steps, _ = get_sdram_phy_init_sequence(phy_settings, timing)
    return sum(
        value << 16 * number for text, value, number, *_ in steps if text.startswith("Load Mode")
    )
