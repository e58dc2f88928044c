"""Speaks the accelerator's protocol, as the manual describes it."""

import socket
import struct
import zlib

from harness import PATIENCE

IDENTIFY, LOAD, START, PROGRESS, ABORT, READ = range(1, 7)
FINE, BAD_MAGIC, BAD_VERSION, BAD_LENGTH, BAD_CHECKSUM, CUT_OFF, BAD_COMMAND, BAD_ARGUMENT, BUSY = (
    range(9)
)


def connect(name):
    return socket.create_connection(("127.0.0.1", int(name.rpartition(":")[2])), PATIENCE)


def frame(command, *words):
    body = b"IF\x01" + struct.pack(f"<BI{len(words)}I", command, 4 * len(words), *words)
    return body + struct.pack("<I", zlib.crc32(body))


def reply(stream):
    header = stream.read(8)
    rest = stream.read(struct.unpack("<I", header[4:])[0] + 4)
    words = struct.unpack(f"<{len(rest) // 4}I", rest)[:-1]
    assert header + rest == frame(header[3], *words)
    return header[3], words
