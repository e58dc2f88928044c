"""The LambdaConcept ECPIX-5 85F."""

from typing import Any

from litedram.modules import MT41K256M16
from litex_boards.platforms.lambdaconcept_ecpix5 import Platform

from tools.board.description import Board


def leds(platform: Any) -> list[tuple[Any, Any, Any]]:
    return [(led.r, led.g, led.b) for led in (platform.request("rgb_led", k) for k in range(4))]


BOARD = Board(
    platform=lambda: Platform(device="85F"),
    memory=MT41K256M16,
    leds=leds,
    megahertz=75,
    refresh_nanoseconds=260,
    rx_delay=0,
)
