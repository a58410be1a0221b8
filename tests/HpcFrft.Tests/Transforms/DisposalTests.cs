using HpcFrft.Transforms;

namespace HpcFrft.Tests.Transforms;

/// <summary>It runs alone, so that no other test takes the memory that a disposed plan leaves.</summary>
[Collection(nameof(DisposalTests))]
[CollectionDefinition(nameof(DisposalTests), DisableParallelization = true)]
public class DisposalTests
{
    [Fact]
    public void OverlappingDisposalsLeaveARunningCallItsTables()
    {
        var backend = new Interrupted();
        var plan = new FrftPlan(64, 64, 0.01, options: new PlanOptions { Backend = backend });
        backend.WhileDisposing = plan.Dispose;
        backend.WhileRunning = () =>
        {
            plan.Dispose();
            _ = new FrftPlan(64, 64, 0.37);
        };
        Expect.Near(Complex.FromPolarCoordinates(1, -2 * Math.PI * 0.05), plan.Of(new ComplexBuffer(64) { [1] = 1 })[5], 1e-14);
    }

    /// <summary>Does once, in the middle of a call or a disposal, what another thread might.</summary>
    private sealed class Interrupted : FftBackend
    {
        public Action WhileRunning, WhileDisposing;

        public override string Name => "interrupted";

        protected override Fft CreateFft(int length) => new Transform(this);

        private sealed class Transform(Interrupted backend) : Fft
        {
            public override void Forward(Span<Complex> input, Span<Complex> output)
            {
                Interlocked.Exchange(ref backend.WhileRunning, null)?.Invoke();
                input.CopyTo(output);
                global::FftSharp.FFT.Forward(output);
            }

            protected override void Dispose(bool disposing)
            {
                Interlocked.Exchange(ref backend.WhileDisposing, null)?.Invoke();
                base.Dispose(disposing);
            }
        }
    }
}
