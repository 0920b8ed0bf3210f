using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LgReliability.Numerics;

/// <summary>
/// Arrays that are about to be filled. The first touch of each 4 KB page costs more than filling it, so Linux is asked for huge ones.
/// </summary>
internal static class LargeArrays
{
    private const int HugePage = 1 << 21;
    private const int MadvHugePage = 14;

    public static T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        long bytes = (long)length * Unsafe.SizeOf<T>();
        if (bytes >= 2 * HugePage && OperatingSystem.IsLinux())
        {
            // It is only advice: nothing is lost if the system declines, or if the collector moves the array.
            nint start = Marshal.UnsafeAddrOfPinnedArrayElement(array, 0),
                gap = -start & (HugePage - 1);
            _ = Advise(start + gap, (nint)(bytes - gap) & -HugePage, MadvHugePage);
        }

        return array;
    }

    [DllImport("libc", EntryPoint = "madvise"), DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Advise(nint address, nint length, int advice);
}
