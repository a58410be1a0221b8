using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.InteropServices;

namespace HpcFrft.Fftw;

/// <summary>FFTW's planner is not thread-safe, so everything but execution goes through this one lock.</summary>
internal static unsafe class Planner
{
    private static readonly Lock Gate = new();
    private static readonly ConcurrentQueue<nint> Retired = new();

    public static T Locked<T>(Func<T> call)
    {
        try
        {
            lock (Gate)
                return call();
        }
        finally
        {
            DestroyRetired();
        }
    }

    /// <summary>Plans a forward FFT, out of place between 64-byte aligned arrays. The handle is invalid if FFTW made no plan.</summary>
    public static PlanHandle Plan(int length, uint flags, double seconds)
    {
        // Measuring overwrites the arrays, so they are our own.
        nuint padded = ((nuint)length + 3) & ~(nuint)3;
        var arrays = (Complex*)NativeMemory.AlignedAlloc(2 * padded * (nuint)sizeof(Complex), 64);
        try
        {
            return Locked(() =>
            {
                // The limit is global, and other code in the process may plan too.
                Native.SetTimeLimit(seconds);
                PlanHandle plan = Native.Plan(length, arrays, arrays + padded, Native.Forward, flags);
                Native.SetTimeLimit(Native.NoTimeLimit);
                return plan;
            });
        }
        finally
        {
            NativeMemory.AlignedFree(arrays);
        }
    }

    /// <summary>Destroys a plan now, or leaves it to the thread that holds the lock: a finalizer must not wait behind long planning.</summary>
    public static void Retire(nint plan)
    {
        Retired.Enqueue(plan);
        DestroyRetired();
    }

    private static void DestroyRetired()
    {
        while (!Retired.IsEmpty && Gate.TryEnter())
        {
            try
            {
                while (Retired.TryDequeue(out nint plan))
                    Native.Destroy(plan);
            }
            finally
            {
                Gate.Exit();
            }
        }
    }
}
