using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace HpcFrft.Cli.Output;

/// <summary>
/// Opens files as a shell does. On Unix that takes the C library, since .NET cancels "link/.." as text, and so may
/// reach another file, and since it refuses a file on which another program holds an advisory lock.
/// </summary>
internal static class SystemFile
{
    // These values are the same on Linux, macOS and the BSDs.
    private const int WriteOnly = 1, ReadAndWrite = 2;
    private const int NoSuchFile = 2;
    private const int LockWithoutWaiting = 2 | 4, Unlock = 8;
    private const int AllMayReadAndWrite = 0b110_110_110;
    private const int LongestPath = 4096;

    /// <summary>Opens a file for writing without changing it, or returns null if there is none.</summary>
    public static FileStream? Open(string path, FileAccess access)
    {
        if (OperatingSystem.IsWindows())
        {
            // Refusing a second writer also keeps two outputs from being one file.
            try
            {
                return new FileStream(path, FileMode.Open, access, FileShare.Read, bufferSize: 0);
            }
            catch (FileNotFoundException)
            {
                return null;
            }
        }
        int flags = access == FileAccess.Write ? WriteOnly : ReadAndWrite;
        int descriptor = open(Bytes(path), flags);
        return descriptor < 0 && Marshal.GetLastPInvokeError() == NoSuchFile ? null : Wrap(descriptor, access);
    }

    public static FileStream Create(string path) => OperatingSystem.IsWindows()
        ? new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0)
        : Wrap(creat(Bytes(path), AllMayReadAndWrite), FileAccess.Write);

    /// <summary>Deletes the file that a path leads to, and none of the links on the way.</summary>
    public static void Delete(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            File.Delete(File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path);
            return;
        }
        byte[] target = new byte[LongestPath];
        if (realpath(Bytes(path), target) == 0 || unlink(target) != 0)
            throw new IOException(Marshal.GetLastPInvokeErrorMessage());
    }

    /// <summary>Whether two paths end at one name. Unlike a lock, this tells while another program holds one.</summary>
    public static bool LeadToOneName(string first, string second)
    {
        if (OperatingSystem.IsWindows())
            return false;
        byte[] one = new byte[LongestPath], other = new byte[LongestPath];
        if (realpath(Bytes(first), one) == 0 || realpath(Bytes(second), other) == 0)
            return false;
        return one.TakeWhile(letter => letter != 0).SequenceEqual(other.TakeWhile(letter => letter != 0));
    }

    /// <summary>.NET shows no inode, but two streams are on one file if a lock on one keeps the other out.</summary>
    public static bool AreSame(FileStream first, FileStream second)
    {
        if (OperatingSystem.IsWindows())
            return false;
        int one = (int)first.SafeFileHandle.DangerousGetHandle();
        int other = (int)second.SafeFileHandle.DangerousGetHandle();
        if (!CanLock(other) || flock(one, LockWithoutWaiting) != 0)
            return false;
        bool keptOut = !CanLock(other);
        _ = flock(one, Unlock);
        return keptOut;
    }

    private static bool CanLock(int descriptor) =>
        flock(descriptor, LockWithoutWaiting) == 0 && flock(descriptor, Unlock) == 0;

    private static FileStream Wrap(int descriptor, FileAccess access) => descriptor < 0
        ? throw new IOException(Marshal.GetLastPInvokeErrorMessage())
        : new FileStream(new SafeFileHandle(descriptor, ownsHandle: true), access, bufferSize: 0);

    private static byte[] Bytes(string path) => path.Contains('\0')
        ? throw new IOException("A path cannot hold a null character")
        : Encoding.UTF8.GetBytes(path + '\0');

    [DllImport("libc", SetLastError = true)]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc", SetLastError = true)]
    private static extern int creat(byte[] path, int mode);

    [DllImport("libc", SetLastError = true)]
    private static extern nint realpath(byte[] path, [Out] byte[] resolved);

    [DllImport("libc", SetLastError = true)]
    private static extern int unlink(byte[] path);

    [DllImport("libc")]
    private static extern int flock(int descriptor, int operation);
}
