using System.Runtime.Intrinsics.X86;
using HpcFrft.Simd;

namespace HpcFrft.Backends.Managed;

/// <summary>The bottom of the factor tree, where a block is one vector.</summary>
/// <remarks>A tile of Width such blocks is transposed, so that each lane splits a block of its own. A spectrum stays transposed.</remarks>
internal static unsafe class Tiles<V, TTables>
    where V : unmanaged, IVector<V>
    where TTables : struct
{
    [MethodImpl(Root)]
    public static void Split(ComplexVector<V>* twiddles, ComplexVector<V>* data, nint vectors)
    {
        for (var end = data + vectors; data < end; data += V.Width, twiddles += V.Width - 1)
        {
            Unsafe.SkipInit(out Splitting port);
            port.Twiddles = twiddles;
            port.Spectrum = data;
            port.Legs.LoadTransposed(sizeof(V) / sizeof(double), data);
            Butterfly<V, Splitting>.Dft(sizeof(V) / sizeof(double), sizeof(V) / sizeof(double), ref port);
        }
    }

    /// <summary>Starts the way up from a spectrum, times <paramref name="kernel"/> unless that is null.</summary>
    [MethodImpl(Inline)]
    public static void Merge(ComplexVector<V>* twiddles, ComplexVector<V>* spectrum, ComplexVector<V>* kernel, ComplexVector<V>* data, nint vectors)
    {
        if (kernel != null)
            Merge<Product>(twiddles, spectrum, kernel, data, vectors);
        else
            Merge<Plain>(twiddles, spectrum, kernel, data, vectors);
    }

    [MethodImpl(Root)]
    private static void Merge<TInput>(ComplexVector<V>* twiddles, ComplexVector<V>* spectrum, ComplexVector<V>* kernel, ComplexVector<V>* data, nint vectors)
        where TInput : struct
    {
        for (var end = data + vectors; data < end; data += V.Width, spectrum += V.Width, kernel += V.Width, twiddles += V.Width - 1)
        {
            Unsafe.SkipInit(out Merging<TInput> port);
            port.Twiddles = twiddles;
            port.Spectrum = spectrum;
            port.Kernel = kernel;
            Butterfly<V, Merging<TInput>>.Dft(sizeof(V) / sizeof(double), sizeof(V) / sizeof(double), ref port);
            port.Legs.StoreTransposed(sizeof(V) / sizeof(double), data);
        }
    }

    /// <summary>Tables are read in bursts too short for the CPU's own prefetcher, so far ones are fetched a burst ahead.</summary>
    [MethodImpl(Inline)]
    private static void Prefetch(ComplexVector<V>* entry)
    {
        const int burst = 8192, cacheLine = 64;
        if (typeof(TTables) == typeof(Far) && Sse.IsSupported)
        {
            Sse.Prefetch1((byte*)entry + burst);
            if (sizeof(ComplexVector<V>) > cacheLine)
                Sse.Prefetch1((byte*)entry + burst + cacheLine);
        }
    }

    private struct Splitting : IPort<V>
    {
        public Legs<V> Legs;
        public ComplexVector<V>* Twiddles, Spectrum;

        [MethodImpl(Inline)]
        public readonly void Fetch(int leg, out ComplexVector<V> z)
        {
            Legs.Get(leg, out var x);
            if (leg > 0)
            {
                Prefetch(Twiddles + leg);
                var w = Twiddles[leg - 1];
                ComplexVector<V>.Multiply(x, w, out z);
            }
            else
            {
                z = x;
            }
        }

        [MethodImpl(Inline)]
        public readonly void Put(int leg, in ComplexVector<V> z) => Spectrum[leg] = z;
    }

    private struct Merging<TInput> : IPort<V>
        where TInput : struct
    {
        public Legs<V> Legs;
        public ComplexVector<V>* Twiddles, Spectrum, Kernel;

        [MethodImpl(Inline)]
        public readonly void Fetch(int leg, out ComplexVector<V> z)
        {
            var value = Spectrum[leg];
            if (typeof(TInput) == typeof(Product))
            {
                Prefetch(Kernel + leg);
                var factor = Kernel[leg];
                ComplexVector<V>.Multiply(value, factor, out var product);
                z.Re = product.Im;
                z.Im = product.Re;
            }
            else
            {
                z = value.Swapped;
            }
        }

        [MethodImpl(Inline)]
        public void Put(int leg, in ComplexVector<V> z)
        {
            if (leg > 0)
            {
                var w = Twiddles[leg - 1];
                ComplexVector<V>.Multiply(z, w, out var product);
                Legs.Set(leg, product);
            }
            else
            {
                Legs.Set(leg, z);
            }
        }
    }

    private readonly struct Product;

    private readonly struct Plain;
}

/// <summary>Tables that fit the L2 cache.</summary>
internal readonly struct Near;

/// <summary>Tables that come from beyond it.</summary>
internal readonly struct Far;
