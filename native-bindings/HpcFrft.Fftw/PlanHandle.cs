using System.Runtime.InteropServices;

namespace HpcFrft.Fftw;

/// <summary>A native plan. A running call holds a reference, so disposing of it meanwhile is safe.</summary>
internal sealed class PlanHandle() : SafeHandle(0, ownsHandle: true)
{
    public override bool IsInvalid => handle == 0;

    /// <summary>The link in the <see cref="Planner"/>'s list of plans to destroy.</summary>
    public PlanHandle? NextRetired { get; set; }

    protected override bool ReleaseHandle()
    {
        Planner.Retire(this);
        return true;
    }
}
