using System.Numerics;
using HpcFrft.Simd;

namespace HpcFrft.Buffers;

/// <summary>How a caller's values lie in memory.</summary>
internal enum Layout
{
    /// <summary>An array of real parts and an array of imaginary parts.</summary>
    Split,

    /// <summary>One array, in which each real part is followed by its imaginary part.</summary>
    Interleaved,

    /// <summary>Real parts alone. Imaginary parts are read as zeros, and are not written.</summary>
    Real,
}

/// <summary>The address of pinned complex values, in any layout and at any alignment. Indices count values.</summary>
internal readonly unsafe struct ComplexPointer
{
    /// <summary>The first real part.</summary>
    public readonly double* Re;

    /// <summary>The first imaginary part of split values. In the other layouts it means nothing.</summary>
    public readonly double* Im;

    public readonly Layout Layout;

    [MethodImpl(Inline)]
    private ComplexPointer(double* re, double* im, Layout layout)
    {
        Re = re;
        Im = im;
        Layout = layout;
    }

    /// <summary>The doubles from one real part to the next.</summary>
    public nint Stride { [MethodImpl(Inline)] get => Layout == Layout.Interleaved ? 2 : 1; }

    [MethodImpl(Inline)]
    public static ComplexPointer operator +(in ComplexPointer start, nint count) =>
        new(start.Re + (count * start.Stride), start.Im + count, start.Layout);

    [MethodImpl(Inline)]
    public static ComplexPointer Split(double* re, double* im) => new(re, im, Layout.Split);

    [MethodImpl(Inline)]
    public static ComplexPointer Interleaved(Complex* values) => new((double*)values, null, Layout.Interleaved);

    [MethodImpl(Inline)]
    public static ComplexPointer Real(double* values) => new(values, null, Layout.Real);

    /// <summary>Loads a whole vector, from <paramref name="index"/> on.</summary>
    [MethodImpl(Inline)]
    public void Load<V>(nint index, out ComplexVector<V> z)
        where V : unmanaged, IVector<V>
    {
        if (Layout == Layout.Split)
        {
            z.Re = V.Load(Re + index);
            z.Im = V.Load(Im + index);
        }
        else if (Layout == Layout.Interleaved)
        {
            z = *(ComplexVector<V>*)(Re + (2 * index));
            V.Unzip(ref z.Re, ref z.Im);
        }
        else
        {
            z.Re = V.Load(Re + index);
            z.Im = default;
        }
    }

    /// <summary>Loads a whole vector, or the <paramref name="left"/> values that are left and then zeros.</summary>
    [MethodImpl(Inline)]
    public void Load<V>(nint index, nint left, out ComplexVector<V> z)
        where V : unmanaged, IVector<V>
    {
        if (left >= V.Width)
            Load(index, out z);
        else
            LoadFirst(index, left, out z);
    }

    /// <summary>Loads the <paramref name="left"/> &lt; Width values that are left, and then zeros.</summary>
    [MethodImpl(Inline)]
    public void LoadFirst<V>(nint index, nint left, out ComplexVector<V> z)
        where V : unmanaged, IVector<V>
    {
        if (Layout == Layout.Interleaved)
        {
            z.Re = Lanes.Load<V>(Re + (2 * index), 2 * left);
            z.Im = V.LoadFirst(Re + (2 * index) + V.Width, (2 * left) - V.Width);
            V.Unzip(ref z.Re, ref z.Im);
        }
        else
        {
            z.Re = V.LoadFirst(Re + index, left);
            z.Im = Layout == Layout.Split ? V.LoadFirst(Im + index, left) : default;
        }
    }

    /// <summary>Stores a whole vector, from <paramref name="index"/> on.</summary>
    [MethodImpl(Inline)]
    public void Store<V>(nint index, in ComplexVector<V> z)
        where V : unmanaged, IVector<V>
    {
        if (Layout != Layout.Interleaved)
        {
            V.Store(Re + index, z.Re);
            if (Layout == Layout.Split)
                V.Store(Im + index, z.Im);
        }
        else
        {
            ComplexVector<V> pairs = z;
            V.Zip(ref pairs.Re, ref pairs.Im);
            *(ComplexVector<V>*)(Re + (2 * index)) = pairs;
        }
    }

    /// <summary>Stores a whole vector, or as many lanes as there are values <paramref name="left"/>.</summary>
    [MethodImpl(Inline)]
    public void Store<V>(nint index, nint left, in ComplexVector<V> z)
        where V : unmanaged, IVector<V>
    {
        if (left >= V.Width)
        {
            Store(index, z);
        }
        else if (Layout == Layout.Interleaved)
        {
            ComplexVector<V> pairs = z;
            V.Zip(ref pairs.Re, ref pairs.Im);
            Lanes.Store(Re + (2 * index), 2 * left, pairs.Re);
            V.StoreFirst(Re + (2 * index) + V.Width, (2 * left) - V.Width, pairs.Im);
        }
        else
        {
            V.StoreFirst(Re + index, left, z.Re);
            if (Layout == Layout.Split)
                V.StoreFirst(Im + index, left, z.Im);
        }
    }

    [MethodImpl(Inline)]
    public Complex Read(nint index)
    {
        Load(index, out ComplexVector<Vec64> z);
        return new Complex(Vec64.Sum(z.Re), Vec64.Sum(z.Im));
    }

    [MethodImpl(Inline)]
    public void Write(nint index, double re, double im) => Store(index, new ComplexVector<Vec64>(re, im));

    /// <summary>Copies <paramref name="count"/> values to a place that does not overlap them.</summary>
    [MethodImpl(Inline)]
    public void CopyTo(in ComplexPointer target, nint count) => VectorUnit.Run(new Copying(this, target, count));

    private readonly struct Copying(ComplexPointer from, ComplexPointer to, nint count) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            ComplexPointer source = from, target = to;
            for (nint i = 0, left = count; left > 0; i += V.Width, left -= V.Width)
            {
                source.Load(i, left, out ComplexVector<V> z);
                target.Store(i, left, z);
            }
        }
    }
}
