using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace HpcFrft.Fftw;

/// <summary>The system's FFTW, of which a process loads one: where it is, its version and its wisdom.</summary>
/// <remarks>It is looked for under its usual names, or only at the path in the environment variable <c>HPCFRFT_FFTW</c> if that is set.</remarks>
public static class FftwLibrary
{
    private const string PathVariable = "HPCFRFT_FFTW";

    /// <summary>Real wisdom takes about a hundred bytes a plan.</summary>
    private const int LargestWisdom = 64 << 20;

    private static readonly Lock LoadLock = new();
    private static nint s_handle;

    /// <summary>Whether FFTW can be loaded. A missing or wrong library gives false, not an exception.</summary>
    public static bool IsAvailable
    {
        get
        {
            try
            {
                return Require() != 0;
            }
            catch (DllNotFoundException)
            {
                return false;
            }
        }
    }

    /// <summary>FFTW's version and build, such as <c>fftw-3.3.10-sse2-avx</c>.</summary>
    /// <exception cref="DllNotFoundException">FFTW is not available.</exception>
    public static string Version => Marshal.PtrToStringUTF8(NativeLibrary.GetExport(Require(), "fftw_version")) ?? "";

    private static string[] UsualNames =>
        OperatingSystem.IsWindows() ? ["libfftw3-3.dll", "fftw3.dll"]
        : OperatingSystem.IsMacOS() ? ["libfftw3.3.dylib", "/opt/homebrew/lib/libfftw3.3.dylib", "/usr/local/lib/libfftw3.3.dylib", "/opt/local/lib/libfftw3.3.dylib"]
        : ["libfftw3.so.3", "libfftw3.so"];

    /// <summary>Loads FFTW from a path of your own. Call it before anything else in this package.</summary>
    /// <exception cref="DllNotFoundException">The file cannot be loaded, or is not double-precision FFTW 3.</exception>
    /// <exception cref="InvalidOperationException">Another FFTW is already in use.</exception>
    public static void Load(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        lock (LoadLock)
        {
            nint handle = Open([path]);
            if (s_handle == 0)
            {
                Adopt(handle);
                return;
            }
            NativeLibrary.Free(handle);
            if (handle != s_handle)
                throw new InvalidOperationException($"Cannot load '{path}': another FFTW is already in use. Load it before any other use of FFTW.");
        }
    }

    /// <summary>Adds saved plans and time-outs to FFTW's wisdom. Import only files that you trust.</summary>
    /// <remarks>
    /// Every later plan in the process draws on the wisdom, also with <see cref="FftwEffort.Estimate"/>.
    /// A length whose search had finished is then planned at once, and as it was before.
    /// </remarks>
    /// <exception cref="IOException">The file cannot be read.</exception>
    /// <exception cref="InvalidDataException">The file is not wisdom from this version and build of FFTW.</exception>
    public static void ImportWisdom(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        Require();
        string wisdom = new FileInfo(path).Length is > 0 and <= LargestWisdom ? File.ReadAllText(path) : "";
        if (Planner.Locked(() => Native.ImportWisdom(wisdom)) == 0)
            throw new InvalidDataException($"'{path}' is not wisdom that {Version} can read.");
    }

    /// <summary>Saves all that FFTW has learnt or imported in this process: its plans, and its time-outs too.</summary>
    /// <remarks>
    /// A search that ran out of time saves no measured plan. To make wisdom for <see cref="FftwEffort.WisdomOnly"/>,
    /// first plan each length with a time limit of <see cref="Timeout.InfiniteTimeSpan"/>.
    /// </remarks>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static unsafe void ExportWisdom(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        Require();
        File.WriteAllText(path, Planner.Locked(() =>
        {
            using var text = new GCHandle<StringBuilder>(new StringBuilder());
            Native.ExportWisdom(&Append, GCHandle<StringBuilder>.ToIntPtr(text));
            return text.Target.ToString();
        }));
    }

    internal static nint Require()
    {
        lock (LoadLock)
        {
            if (s_handle == 0)
                Adopt(Open(Environment.GetEnvironmentVariable(PathVariable) is { Length: > 0 } path ? [path] : UsualNames));
            return s_handle;
        }
    }

    private static void Adopt(nint handle)
    {
        // The resolver comes first: setting it takes a lock, and an interrupt there must leave FFTW still to be loaded.
        NativeLibrary.SetDllImportResolver(
            typeof(FftwLibrary).Assembly, (name, _, _) => name == Native.Library ? handle : 0);
        s_handle = handle;
    }

    private static nint Open(string[] candidates)
    {
        List<string> failures = [];
        foreach (string candidate in candidates)
        {
            if (!NativeLibrary.TryLoad(candidate, out nint handle) && !NativeLibrary.TryLoad(Path.Combine(AppContext.BaseDirectory, candidate), out handle))
            {
                failures.Add($"'{candidate}' cannot be loaded");
                continue;
            }
            if (Array.Find(Native.Exports, export => !NativeLibrary.TryGetExport(handle, export, out _)) is not { } missing)
                return handle;
            NativeLibrary.Free(handle);
            failures.Add($"'{candidate}' is not FFTW 3, as it lacks {missing}");
        }
        throw new DllNotFoundException(
            $"FFTW was not found: {string.Join("; ", failures)}. Install it (Debian and Ubuntu: apt install libfftw3-double3; macOS: brew install fftw; "
            + $"Windows: libfftw3-3.dll from fftw.org), or give its path in {PathVariable} or to FftwLibrary.Load.");
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Append(byte character, nint text) => GCHandle<StringBuilder>.FromIntPtr(text).Target.Append((char)character);
}
