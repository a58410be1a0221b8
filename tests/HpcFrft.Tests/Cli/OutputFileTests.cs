using System.Diagnostics;
using HpcFrft.Cli;

namespace HpcFrft.Tests.Cli;

/// <summary>Each case is a shell script that runs the tool, and fails at its first false command.</summary>
public sealed class OutputFileTests : IDisposable
{
    /// <summary>Root may write any file, so <c>plain</c> takes that power away from it.</summary>
    private const string Prelude = """
        set -eux
        tool() { "$HOST" "$TOOL" "$@"; }
        plain() {
            if [ "$(id -u)" = 0 ]; then setpriv --bounding-set=-all --inh-caps=-all "$HOST" "$TOOL" "$@"
            else tool "$@"; fi
        }
        refused() { status=0; "$@" 2>error || status=$?; [ $status = 2 ]; grep -Eq -- '--(output|plot)' error; }
        has_table() { printf 'j,fraction,weight\n0,1/2,0.5\n1,1/2,0.5\n' | cmp - "$1"; }
        is_old() { seq 5000 | cmp - "$1"; }
        density='density --model bs:sigma=1 --from -1 --to 1 --points'
        seq 5000 >old

        """;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [SkippableFact]
    public void LinksLeadWhereTheyDoForTheShell() => Run("""
        mkdir -p real/deep; ln -s real/deep ld; ln -s ../res real/deep/l; cp old res
        tool weights 1 --output ld/l; has_table real/res; is_old res; [ -L ld/l ]
        cp old real/res
        tool weights 1 --output ld/../res; has_table real/res; is_old res
        """);

    [SkippableFact]
    public void AReadOnlyFileIsRefused() => Run("chmod 444 old; refused plain weights 1 --output old; is_old old");

    [SkippableFact]
    public void AWritableFileInAReadOnlyFolderIsWritten() => Run("""
        mkdir shut; cp old shut/file; chmod 200 shut/file; chmod 555 shut; trap 'chmod 755 shut' EXIT
        plain weights 1 --output shut/file; chmod 600 shut/file; has_table shut/file
        refused plain weights 1 --output shut/new
        """);

    /// <summary>A draft, however brief, would change the folder's time.</summary>
    [SkippableFact]
    public void APrivateFileHasNoDraftAndKeepsItsOwnerAndHardLinks() => Run("""
        chmod 600 old; ln old twin; [ "$(id -u)" != 0 ] || chown 65534:65534 old
        touch -d 2001-01-01 .; before=$(stat -c '%i %u %g %a' old; stat -c %Y .)
        tool weights 1 --output old
        has_table twin; [ "$before" = "$(stat -c '%i %u %g %a' old; stat -c %Y .)" ]
        """);

    [SkippableFact]
    public void ALinkToStandardOutputIsWritten() =>
        Run("ln -s /dev/stdout link; tool weights 1 --output link | cat >seen; has_table seen");

    [SkippableFact]
    public void AHangUpLeavesNothingBehind() => Run("""
        mkdir out; mkfifo input
        env --default-signal=HUP "$HOST" "$TOOL" transform input --delta 0.1 --output out/new &
        exec 3>input; kill -HUP $!; status=0; wait $! || status=$?
        [ $status = 129 ]; [ -z "$(ls -A out)" ]
        """);

    [SkippableFact]
    public void ASignalDuringTheWriteLeavesAWholeFile() => Run("""
        tool $density 200000 >whole; cp old file
        "$HOST" "$TOOL" $density 200000 --output file &
        while cmp -s old file; do kill -0 $! || break; done
        kill -TERM $! || true; wait $! || true; cmp whole file
        """);

    [SkippableFact]
    public void AFailedPlotLeavesTheTableAsItWas() => Run("""
        ln -s /dev/full full.svg; ln -s new dangling; touch -d 2001-01-01 old
        refused tool $density 2000 --output old --plot full.svg; is_old old; [ "$(date -r old +%Y)" = 2001 ]
        refused tool $density 5 --output dangling --plot full.svg; [ -L dangling ]; [ ! -e new ]
        """);

    /// <summary>The runtime's second mapping of its code would itself pass the limit.</summary>
    [SkippableFact]
    public void AFailedOverwriteIsUndone() => Run("""
        export DOTNET_EnableWriteXorExecute=0; trap '' XFSZ
        (ulimit -f 8; refused tool $density 300 --output old); is_old old
        """);

    [SkippableFact]
    public void TwoNamesForOneFileAreRefused() => Run("""
        ln old twin.svg; refused tool $density 5 --output old --plot twin.svg; is_old old
        refused tool $density 5 --output new.svg --plot ./new.svg; [ ! -e new.svg ]
        exec 3<old; flock 3
        refused tool $density 5 --output twin.svg --plot ./twin.svg; is_old old
        tool weights 1 --output old; has_table old
        """);

    [SkippableFact]
    public void TheOutputMayBeTheInput() =>
        Run("tool transform old --delta 0.1 >expected; tool transform old --delta 0.1 --output old; cmp expected old");

    private void Run(string script)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The scripts need Linux's commands and devices.");
        var start = new ProcessStartInfo("bash", ["-c", Prelude + script])
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardError = true,
        };
        start.Environment["HOST"] = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        start.Environment["TOOL"] = typeof(Tool).Assembly.Location;
        using var shell = Process.Start(start);
        Task<string> trace = shell.StandardError.ReadToEndAsync();
        if (!shell.WaitForExit(TimeSpan.FromMinutes(2)))
            shell.Kill(entireProcessTree: true);
        shell.WaitForExit();
        Assert.True(shell.ExitCode == 0, trace.Result);
    }
}
