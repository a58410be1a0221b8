using System.Runtime.InteropServices;

namespace HpcFrft.Cli.Output;

/// <summary>Holds back the signals that end the process, until it is disposed of.</summary>
internal sealed class SignalDelay : IDisposable
{
    /// <summary>SIGXFSZ, which a write beyond <c>ulimit -f</c> raises.</summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private readonly TaskCompletionSource _over = new();
    private readonly List<PosixSignalRegistration> _registrations;

    public SignalDelay()
    {
        List<PosixSignal> signals = [PosixSignal.SIGHUP, PosixSignal.SIGINT, PosixSignal.SIGQUIT, PosixSignal.SIGTERM];
        if (!OperatingSystem.IsWindows())
            signals.Add(FileTooLarge);

        // A handler runs on another thread, and the signal takes its usual effect when the handler returns.
        _registrations = signals.ConvertAll(signal => PosixSignalRegistration.Create(signal, _ => _over.Task.Wait()));
    }

    public void Dispose()
    {
        _over.TrySetResult();
        _registrations.ForEach(registration => registration.Dispose());
    }
}
