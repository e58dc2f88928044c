"""Speaks the accelerator's protocol, as the manual describes it."""

import io
import socket
import struct
import zlib

from harness import PATIENCE

IDENTIFY, LOAD, START, PROGRESS, ABORT, READ, AWAIT = range(1, 8)
HELLO, OPEN, REQUEST, CLOSE, STATUS, ANSWER, REFUSAL = range(1, 8)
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


def datagram(kind, session, number=0, payload=b""):
    body = b"IU\x01" + struct.pack("<BII", kind, session, number) + payload
    return body + struct.pack("<I", zlib.crc32(body))


def board_reply(link):
    """The kind, the session and the number, and then a status's words or an answer's frames."""
    data = link.recv(2000)
    kind, session, number = struct.unpack("<BII", data[3:12])
    assert data == datagram(kind, session, number, data[12:-4])
    if kind != ANSWER:
        return kind, session, number, struct.unpack("<6I", data[16:-4])
    stream, frames = io.BytesIO(data[16:-4]), []
    while stream.tell() < len(data) - 20:
        frames.append(reply(stream))
    return kind, session, number, frames
