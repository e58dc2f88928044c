#pragma once

#include "device/board/board_simulator.hpp"
#include "device/fpga/socket.hpp"

namespace infimum::device {

/// Lets the board start its memory, calls `on_ready`, and then carries datagrams between the socket
/// and the board's Ethernet port until `stop` is set. `loss` is as in ServerOptions.
void serve_board(const Socket& socket, BoardSimulator& board, double loss, const StopToken& stop,
                 const std::function<void()>& on_ready);

}  // namespace infimum::device
