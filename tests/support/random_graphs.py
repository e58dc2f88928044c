"""Seeded ONNX graphs of the reader's operators, with constants of every type."""

import numpy as np
from networks import Net
from onnx import TensorProto, helper

INTEGERS = ["i1", "u1", "i2", "i4", "i8"]


def type_of(dtype):
    return helper.np_dtype_to_tensor_dtype(np.dtype(dtype))


class RandomGraph(Net):
    """`now` is the shape of the last tensor, with a batch of 1."""

    def __init__(self, seed):
        random = np.random.default_rng(seed)
        shape = random.integers(2, 6, random.integers(1, 4)).tolist()
        super().__init__(*shape, opset=int(random.choice([11, 13, 14, 17, 18, 19, 21, 23])))
        self.random, self.now = random, [1, *shape]
        steps = [self.shift, self.shift, self.product, self.gemm, self.activate, self.normalise]
        steps += [self.convolve, self.pool, self.mean, self.reshape, self.transpose, self.squeeze]
        steps += [self.slice, self.gather, self.concat, self.pad]
        steps += [self.max_pool, self.bend, self.bend]
        for _ in range(7):
            self.pick(steps)()

    def pick(self, items):
        return items[self.random.integers(len(items))]

    def between(self, low, high, count=None):
        return self.random.integers(low, np.add(high, 1), count).tolist()

    def axis(self):
        """Never the batch; at times counted from the back."""
        return self.between(1, len(self.now) - 1) - self.pick([0, len(self.now)])

    def stored(self, values):
        """As raw bytes, as a list, or in a Constant node."""
        form = self.between(0, 2)
        if form == 0:
            return self.name_of(values)
        if form == 1 and values.dtype == "i8" and values.ndim == 1 and self.opset >= 12:
            return self.node("Constant", value_ints=values.tolist())
        tensor = helper.make_tensor("", type_of(values.dtype), values.shape, values.ravel())
        return self.node("Constant", value=tensor)

    def computed(self, dtype, count, depth=3):
        """A constant whose value depends on the rounding, truncation and overflow of its types."""
        is_real = dtype[0] == "f"
        move = self.between(0, 3) if depth > 0 else 0
        if move == 0:
            most = 40 if is_real else np.iinfo(dtype).max // self.pick([1, 3, 25])
            values = np.array(self.between(0 if dtype == "u1" else -most, most - 1, count))
            return self.stored((values / 7 if is_real else values).astype(dtype))
        if move == 1:
            source = self.pick(["f4", "f8", *INTEGERS])
            value = self.computed(source, count, depth - 1)
            if (source[0] == "f") != is_real:  # So that it is within the range of both.
                value = self.node("Mod", value, np.array(100, source), fmod=int(source[0] == "f"))
            if source[0] == "f" and not is_real:
                value = self.node("Cast", value, to=TensorProto.INT32)
            if source[0] == "f" and is_real and self.between(0, 1):
                return self.node("Cast", np.float16([0.3] * count), to=type_of(dtype))
            return self.node("Cast", value, to=type_of(dtype))
        first = self.computed(dtype, count, depth - 1)
        is_narrow = dtype[1] in "12" and self.opset < 14
        if move == 2 and not is_narrow:
            second = self.computed(dtype, self.pick([1, count]), depth - 1)
            return self.node(self.pick(["Add", "Sub", "Mul"]), first, second)
        divisor = np.array(
            self.between(2, 49) * (1 if dtype == "u1" else self.pick([1, -1])), dtype
        )
        if is_narrow or self.between(0, 2) == 0:
            # onnxruntime takes the other remainder of int64 through a double.
            truncates = is_real or (dtype != "i8" and self.between(0, 1))
            return self.node("Mod", first, divisor, fmod=int(truncates))
        return self.node("Div", first, divisor)

    def index(self, values):
        """These int64s, by a division that must truncate."""
        values = np.array(values, "i8")
        spare = np.sign(values) * self.between(0, 2)
        return self.node("Div", self.stored(np.asarray(3 * values + spare)), np.int64(3))

    def shift(self):
        dtype = self.pick(["f4", "f8", *INTEGERS])
        value = self.computed(dtype, self.pick([1, self.now[-1]]))
        value = self.node("Mod", value, np.array(7, dtype), fmod=int(dtype[0] == "f"))
        self.then(self.pick(["Add", "Sub"]), self.node("Cast", value, to=TensorProto.FLOAT))
        self.then(self.pick(["Mul", "Div"]), self.random.uniform(1, 2, self.now[1:]).astype("f4"))

    def product(self):
        width = self.between(1, 4)
        if len(self.now) > 2 and self.between(0, 1):
            self.last = self.node("MatMul", (width, self.now[-2]), self.last)
            self.now[-2] = width
        else:
            self.then("MatMul", (self.now[-1], width))
            self.now[-1] = width

    def gemm(self):
        shape, flips = (int(np.prod(self.now)), self.between(1, 5)), self.between(0, 1)
        bias = self.pick([[], [(1,)], [shape[1:]], [(1, shape[1])]])
        self.then("Flatten")
        self.then("Gemm", shape[:: 1 - 2 * flips], *bias, transB=flips, alpha=0.5, beta=-2.0)
        self.now = [1, shape[1]]

    def activate(self):
        skip = self.last
        self.then("LeakyRelu", alpha=self.pick([0.0, 0.1, 0.5, -1.0]))
        self.then(*self.pick([("Add", skip), ("Relu",), ("Dropout",), ("Identity",)]))

    def normalise(self):
        each = (self.now[1],)
        variances = self.random.uniform(0.1, 2, each).astype("f4")
        self.then("BatchNormalization", each, each, each, variances, epsilon=0.05)

    def window(self, may_dilate):
        """The attributes of a kernel that fits, and the extents that it travels."""
        extents = np.array(self.now[2:])
        kernel = np.array(self.between(1, np.minimum(extents, 3)))
        strides = np.array(self.between(1, kernel))
        keys = {"kernel_shape": kernel.tolist(), "strides": strides.tolist()}
        if self.between(0, 3) == 0:
            keys["auto_pad"] = self.pick(["SAME_UPPER", "SAME_LOWER"])
            return keys, -(-extents // strides)
        before, after = self.between(0, kernel - 1), self.between(0, kernel - 1)
        keys["pads"] = before + after
        if may_dilate and all(2 * kernel - 1 <= extents):
            keys["dilations"] = [2] * len(kernel)
            kernel = 2 * kernel - 1
        return keys, (extents + before + after - kernel) // strides + 1

    def convolve(self):
        if len(self.now) > 2:
            keys, extents = self.window(True)
            groups = self.pick([1, self.now[1]])
            filters = groups * self.between(1, 2)
            weights = (filters, self.now[1] // groups, *keys["kernel_shape"])
            self.then("Conv", weights, *self.pick([[], [(filters,)]]), group=groups, **keys)
            self.now = [1, filters, *extents.tolist()]

    def pool(self):
        if len(self.now) > 2 and self.between(0, 3) == 0:
            self.then("GlobalAveragePool")
            self.now[2:] = [1] * (len(self.now) - 2)
        elif len(self.now) > 2:
            keys, extents = self.window(self.opset >= 19)
            self.then("AveragePool", count_include_pad=self.between(0, 1), **keys)
            self.now[2:] = extents.tolist()

    def max_pool(self):
        if len(self.now) > 2:
            keys, extents = self.window(True)
            self.then("MaxPool", **keys)
            self.now[2:] = extents.tolist()

    def bend(self):
        slopes = tuple(self.pick([1, extent]) for extent in self.now[1:])
        bounds = np.float32(-0.3), np.float32(self.pick([0.8, 40]))
        choices = [("PRelu", slopes), ("Max", slopes), ("Min", slopes), ("Clip", *bounds)]
        self.then(*self.pick([*choices, ("Abs",), ("HardSigmoid",), ("Tanh",), ("Sigmoid",)]))

    def with_axes(self, kind, axes, since, **keys):
        if self.opset >= since:
            self.then(kind, self.index(axes), **keys)
        else:
            self.then(kind, axes=axes, **keys)

    def mean(self):
        axis, keeps = self.axis(), len(self.now) == 2 or self.between(0, 1)
        kind = self.pick(["ReduceMean", "ReduceSum", "ReduceMax", "ReduceMin"])
        self.with_axes(kind, [axis], 13 if kind == "ReduceSum" else 18, keepdims=int(keeps))
        self.now[axis] = 1
        if not keeps:
            del self.now[axis]

    def reshape(self):
        last = self.node("Gather", self.node("Shape", self.last), self.index([-1]))
        self.then("Reshape", self.node("Concat", [0], last, self.index([-1]), axis=0))
        self.now = [1, self.now[-1], int(np.prod(self.now[:-1]))]

    def transpose(self):
        order = [0, *(1 + self.random.permutation(len(self.now) - 1)).tolist()]
        self.then("Transpose", perm=order)
        self.now = [self.now[axis] for axis in order]

    def squeeze(self):
        if len(self.now) > 2 and 1 in self.now[1:]:
            axis = self.now.index(1, 1)
            self.with_axes("Squeeze", [axis], 13)
            del self.now[axis]
        elif len(self.now) < 5:
            axis = self.between(1, len(self.now))
            self.with_axes("Unsqueeze", [axis], 13)
            self.now.insert(axis, 1)

    def slice(self):
        axis, step = self.axis(), self.between(1, 2)
        extent = self.now[axis]
        start = self.between(-extent - 1, extent - 1)
        end = self.pick([2**63 - 1, extent, max(start % extent + 1, 1)])
        self.then("Slice", self.index([start]), self.stored(np.int64([end])), [axis], [step])
        self.now[axis] = len(range(extent)[start:end:step])

    def gather(self):
        axis = self.axis()
        places = self.between(-self.now[axis], self.now[axis] - 1, 3)
        self.then("Gather", self.index(places), axis=axis)
        self.now[axis] = 3

    def concat(self):
        axis = self.axis()
        self.then("Concat", self.node("Relu", self.last), tuple(self.now), axis=axis)
        self.now[axis] *= 3

    def pad(self):
        before = [0, *[self.between(-(extent > 1), 1) for extent in self.now[1:]]]
        after = [0, *self.between(0, 1, len(self.now) - 1)]
        self.then("Pad", self.index(before + after), *self.pick([[], [np.float32(0.25)]]))
        self.now = np.add(self.now, np.add(before, after)).tolist()
