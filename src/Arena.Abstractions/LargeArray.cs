using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Arena;

/// <summary>
/// Makes arrays that Linux may keep in huge pages, as NumPy does. In pages of 4 kB, the first touch of a large model's
/// memory takes a third of the time to solve it.
/// </summary>
internal static class LargeArray
{
    private const int HugePageBytes = 2 << 20;

    /// <summary>MADV_HUGEPAGE.</summary>
    private const int HugePageAdvice = 14;

    /// <summary>An array of zeros.</summary>
    public static T[] Of<T>(int length)
        where T : unmanaged
    {
        var array = new T[length];
        var bytes = (long)length * Unsafe.SizeOf<T>();
        if (OperatingSystem.IsLinux() && bytes >= 2 * HugePageBytes)
        {
            // An array of this size is not moved. The advice changes no value, and so may fail.
            var start = Marshal.UnsafeAddrOfPinnedArrayElement(array, 0);
            var skipped = -start & (Environment.SystemPageSize - 1);
            _ = Advise(start + skipped, (nuint)(bytes - skipped), HugePageAdvice);
        }

        return array;
    }

    /// <summary>As <see cref="Array.Resize"/>.</summary>
    public static void Resize<T>(ref T[] array, int length)
        where T : unmanaged
    {
        if (array.Length != length)
        {
            var resized = Of<T>(length);
            Array.Copy(array, resized, Math.Min(array.Length, length));
            array = resized;
        }
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint start, nuint bytes, int advice);
}
