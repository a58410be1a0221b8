using System.Runtime.InteropServices;
using HpcFrft.Simd;

namespace HpcFrft.Buffers;

/// <summary>Doubles that never move, starting on a cache line and padded to whole vectors. The garbage collector owns them.</summary>
/// <remarks><see cref="Pointer"/> is valid only while this object is reachable.</remarks>
internal sealed unsafe class AlignedArray
{
    private const int CacheLine = 64;

    private readonly double[] _storage;
    private readonly int _offset;

    public AlignedArray(int length, bool zeroed = true)
    {
        int room = Lanes.Pad(length) + Lanes.Most;
        double[]? used = Recycler.Take(room);
        if (zeroed && used is not null)
            Array.Clear(used);
        _storage = used ?? (zeroed ? GC.AllocateArray<double>(room, pinned: true) : GC.AllocateUninitializedArray<double>(room, pinned: true));
        var start = (double*)Unsafe.AsPointer(ref _storage[0]);
        Pointer = Align(start);
        _offset = (int)(Pointer - start);
        Length = length;
    }

    public double* Pointer { get; }

    public int Length { get; }

    public Span<double> Span => _storage.AsSpan(_offset, Length);

    /// <summary>A part of <see cref="Span"/>, with no checks. Like that, it keeps the memory alive.</summary>
    [MethodImpl(Inline)]
    public Span<double> Slice(int start, int length)
    {
        ref double first = ref MemoryMarshal.GetArrayDataReference(_storage);
        return MemoryMarshal.CreateSpan(ref Unsafe.Add(ref first, _offset + start), length);
    }

    /// <summary>Offers the memory to later arrays. Nothing may use this one again.</summary>
    public void Recycle() => Recycler.Give(_storage);

    /// <summary>The first cache line boundary at or after an address: less than <see cref="Lanes.Most"/> doubles on.</summary>
    public static double* Align(double* address) => (double*)(((nuint)address + CacheLine - 1) & ~(nuint)(CacheLine - 1));
}
