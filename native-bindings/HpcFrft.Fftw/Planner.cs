using System.Numerics;
using System.Runtime.InteropServices;

namespace HpcFrft.Fftw;

/// <summary>FFTW's planner is not thread-safe, so everything but execution goes through this one lock.</summary>
internal static unsafe class Planner
{
    private static readonly Lock Gate = new();

    /// <summary>
    /// The head of a linked list of plans to destroy. The concurrent collections may wait, and
    /// <see cref="Thread.Interrupt"/> would then throw out of the release of a plan, and leak it.
    /// </summary>
    private static PlanHandle? s_retired;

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
    public static void Retire(PlanHandle plan)
    {
        PlanHandle? head;
        do
        {
            head = Volatile.Read(ref s_retired);
            plan.NextRetired = head;
        }
        while (Interlocked.CompareExchange(ref s_retired, plan, head) != head);
        DestroyRetired();
    }

    private static void DestroyRetired()
    {
        while (Volatile.Read(ref s_retired) is not null && Gate.TryEnter())
        {
            try
            {
                PlanHandle? plan = Interlocked.Exchange(ref s_retired, null);
                while (plan is not null)
                {
                    Native.Destroy(plan.DangerousGetHandle());
                    PlanHandle? next = plan.NextRetired;
                    plan.NextRetired = null;
                    plan = next;
                }
            }
            finally
            {
                Gate.Exit();
            }
        }
    }
}
