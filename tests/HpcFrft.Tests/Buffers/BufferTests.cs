using System.Runtime.InteropServices;

namespace HpcFrft.Tests.Buffers;

public class BufferTests
{
    [Fact]
    public unsafe void BuffersAreAlignedAndZero()
    {
        for (int length = 1; length < 40; length++)
        {
            var buffer = new ComplexBuffer(length);
            fixed (double* re = buffer.Real, im = buffer.Imaginary)
                Assert.Equal((0, 0), ((nint)re % 64, (nint)im % 64));
            Assert.Equal(new Complex[length], buffer.ToArray());
        }
    }

    [Fact]
    public void ConversionsRoundTripAndStayInBounds()
    {
        for (int length = 0; length < 40; length++)
        {
            Complex[] values = Seeded.Noise(length).ToArray(), back = new Complex[length + 2];
            double[] re = new double[length + 2], im = new double[length + 4];
            var split = new ComplexSpan(re.AsSpan(1, length), im.AsSpan(3, length));
            split.CopyFrom(values);
            split.CopyTo(back.AsSpan(1, length));
            Assert.Equal([0, .. values.Select(z => z.Real), 0], re);
            Assert.Equal([0, 0, 0, .. values.Select(z => z.Imaginary), 0], im);
            Assert.Equal([0, .. values, 0], back);
        }
    }

    [Fact]
    public void BadViewsAreRefused()
    {
        double[] memory = new double[16];
        Expect.Refuses("length", () => new ComplexBuffer(-1));
        Expect.Refuses("length", () => new ComplexBuffer(int.MaxValue));
        Expect.Refuses("imaginary", () => new ReadOnlyComplexSpan(new double[2], new double[3]).Length);
        Expect.Refuses("imaginary", () => new ComplexSpan(memory.AsSpan(0, 4), memory.AsSpan(3, 4)).Length);
        Expect.Refuses("source", () => new ComplexBuffer(3).CopyFrom(new Complex[4]));
        Expect.Refuses("destination", () => new ComplexBuffer(3).CopyTo(new Complex[2]));
        Expect.Refuses("destination", () => new ComplexSpan(memory.AsSpan(0, 8), memory.AsSpan(8)).CopyTo(MemoryMarshal.Cast<double, Complex>(memory.AsSpan())));
    }

    [Fact]
    public void TheCacheSharesValuesAndLetsGoOfOldOnes()
    {
        var cache = new SharedCache<byte[]>(100, value => value.Length);
        byte[] inUse = cache.GetOrAdd(60, size => new byte[size]);
        WeakReference[] others = [.. Enumerable.Range(41, 5).Select(size => new WeakReference(cache.GetOrAdd(size, size => new byte[size])))];
        GC.Collect();
        Assert.Equal([false, false, false, true, true], others.Select(other => other.IsAlive));
        Assert.Same(inUse, cache.GetOrAdd(60, size => new byte[size]));
    }
}
