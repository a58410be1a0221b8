using HpcFrft.Simd;

namespace HpcFrft.Backends.Managed;

/// <summary>One inner level of the factor tree, of radix R, down or back up.</summary>
/// <remarks>
/// On the way back the data has its real and imaginary parts swapped. That conjugates every factor,
/// so the same DFT and the same twiddles serve, in the opposite order.
/// </remarks>
internal static unsafe class Passes<V, R>
    where V : unmanaged, IVector<V>
    where R : unmanaged
{
    /// <summary>Splits <paramref name="count"/> blocks, numbered from <paramref name="first"/>, or merges them, which undoes that but for a factor R.</summary>
    [MethodImpl(Inline)]
    public static void Run<TWay>(in Level level, ComplexVector<V>* data, nint first, nint count)
        where TWay : struct
    {
        if (level.Stride == 1)
            RunShort<TWay>(level.Twiddles, data, first, first + count);
        else
            RunLong<TWay>(level.Twiddles, level.Stride * sizeof(ComplexVector<V>), (byte*)data, first, first + count);
    }

    /// <summary>A block of many butterflies keeps its twiddles in registers, as far as they go.</summary>
    [MethodImpl(Root)]
    private static void RunLong<TWay>(double* twiddles, nint stride, byte* column, nint block, nint end)
        where TWay : struct
    {
        do
        {
            Unsafe.SkipInit(out Port<TWay, Long> port);
            port.Lane = LaneOf(twiddles, block);
            port.Held.BroadcastTwiddles(sizeof(R), port.Lane);
            port.Stride = stride;
            byte* secondLeg = column + stride;
            do
            {
                port.Column = column;
                Butterfly<V, Port<TWay, Long>>.Dft(sizeof(R), sizeof(R), ref port);
                column += sizeof(ComplexVector<V>);
            }
            while (column < secondLeg);
            column += stride * (sizeof(R) - 1);
        }
        while (++block < end);
    }

    /// <summary>A block of one butterfly loads each twiddle as it is needed.</summary>
    [MethodImpl(Root)]
    private static void RunShort<TWay>(double* twiddles, ComplexVector<V>* data, nint block, nint end)
        where TWay : struct
    {
        do
        {
            Unsafe.SkipInit(out Port<TWay, Short> port);
            port.Lane = LaneOf(twiddles, block);
            port.Stride = sizeof(ComplexVector<V>);
            port.Column = (byte*)data;
            Butterfly<V, Port<TWay, Short>>.Dft(sizeof(R), sizeof(R), ref port);
            data += sizeof(R);
        }
        while (++block < end);
    }

    [MethodImpl(Inline)]
    private static double* LaneOf(double* twiddles, nint block) => twiddles + ((block & -V.Width) * (2 * (sizeof(R) - 1))) + (block & (V.Width - 1));

    private struct Port<TWay, TBlock> : IPort<V>
        where TWay : struct
        where TBlock : struct
    {
        public byte* Column;
        public nint Stride;
        public Legs<V> Held;
        public double* Lane;

        [MethodImpl(Inline)]
        public readonly void Fetch(int leg, out ComplexVector<V> z)
        {
            var x = *(ComplexVector<V>*)(Column + (leg * Stride));
            if (typeof(TWay) == typeof(Down) && leg > 0)
                Twiddle(leg, x, out z);
            else
                z = x;
        }

        [MethodImpl(Inline)]
        public readonly void Put(int leg, in ComplexVector<V> z)
        {
            if (typeof(TWay) == typeof(Up) && leg > 0)
                Twiddle(leg, z, out *(ComplexVector<V>*)(Column + (leg * Stride)));
            else
                *(ComplexVector<V>*)(Column + (leg * Stride)) = z;
        }

        [MethodImpl(Inline)]
        private readonly void Twiddle(int leg, in ComplexVector<V> z, out ComplexVector<V> product)
        {
            ComplexVector<V> w;
            if (typeof(TBlock) == typeof(Long) && leg < Legs<V>.MostTwiddles)
                Held.Get(leg, out w);
            else
                Legs<V>.Broadcast(Lane, leg, out w);
            ComplexVector<V>.Multiply(z, w, out product);
        }
    }

    private readonly struct Long;

    private readonly struct Short;
}

/// <summary>Towards the spectrum.</summary>
internal readonly struct Down;

/// <summary>Back from the spectrum.</summary>
internal readonly struct Up;
