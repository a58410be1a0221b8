using System.Runtime.InteropServices;

namespace HpcFrft.Fftw;

/// <summary>A native plan. A running call holds a reference, so disposing of it meanwhile is safe.</summary>
internal sealed class PlanHandle() : SafeHandle(0, ownsHandle: true)
{
    public override bool IsInvalid => handle == 0;

    protected override bool ReleaseHandle()
    {
        Planner.Retire(handle);
        return true;
    }
}
