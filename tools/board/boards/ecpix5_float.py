"""The ECPIX-5 85F with a chip that computes in float32."""

from dataclasses import replace

from tools.board.boards import ecpix5

BOARD = replace(ecpix5.BOARD, is_float=True, megahertz=50)
