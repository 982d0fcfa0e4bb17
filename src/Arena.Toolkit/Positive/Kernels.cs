using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Arena.Toolkit;

/// <summary>
/// Dense products on rows that are padded to groups of eight. The order of the sums is fixed and no multiply is fused,
/// so every processor gives the same bits. One with narrower vectors, or none, takes a group in parts.
/// </summary>
internal static class Kernels
{
    /// <summary>The doubles in the widest vector, and in a cache line.</summary>
    private const int Group = 8;

    /// <summary>A shorter matrix fits the fastest cache, where alignment is not worth a pinned array.</summary>
    private const int MinAligned = 4096;

    /// <summary>Up to this many groups, a sum is kept in a register while it passes down the rows.</summary>
    private const int NarrowRow = 2;

    public static int Padded(int length) => (length + Group - 1) / Group * Group;

    /// <summary>Room for a matrix. A large one starts on a cache line, or each group would straddle two.</summary>
    public static ArraySegment<double> Allocate(int length)
    {
        if (length < MinAligned)
        {
            return new double[length];
        }

        var array = GC.AllocateArray<double>(length + Group, pinned: true);
        var past = (int)((nuint)Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) / sizeof(double) % Group);
        return new(array, Group - past, length);
    }

    /// <summary>target = the sum of the matrix's rows, each times its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Combine(Span<double> target, ReadOnlySpan<double> weights, ReadOnlySpan<double> matrix)
    {
        var to = Groups(target);
        ref var first = ref MemoryMarshal.GetReference(Groups(matrix)[..(weights.Length * to.Length)]);
        if (to.Length > NarrowRow)
        {
            CombineWide(to, weights, ref first);
            return;
        }

        for (var column = 0; column < to.Length; column++)
        {
            Lanes sum = default;
            for (var k = 0; k < weights.Length; k++)
            {
                sum += weights[k] * Unsafe.Add(ref first, (k * to.Length) + column);
            }

            to[column] = sum;
        }
    }

    /// <summary>Adds scale * left[k] * right to each row k of the matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddOuter(
        Span<double> matrix, double scale, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var from = Groups(right);
        ref var row = ref MemoryMarshal.GetReference(Groups(matrix)[..(left.Length * from.Length)]);
        foreach (var entry in left)
        {
            var weight = scale * entry;
            foreach (ref readonly var group in from)
            {
                row += weight * group;
                row = ref Unsafe.Add(ref row, 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var a = MemoryMarshal.Cast<double, Vector256<double>>(left);
        var b = MemoryMarshal.Cast<double, Vector256<double>>(right)[..a.Length];
        var sum = Vector256<double>.Zero;
        for (var k = 0; k < a.Length; k++)
        {
            sum += a[k] * b[k];
        }

        return (sum[0] + sum[2]) + (sum[1] + sum[3]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(Span<double> values, double factor)
    {
        foreach (ref var group in Groups(values))
        {
            group *= factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> target, ReadOnlySpan<double> addend)
    {
        var to = Groups(target);
        var from = Groups(addend);
        for (var k = 0; k < to.Length; k++)
        {
            to[k] += from[k];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool HasNaN(ReadOnlySpan<double> values)
    {
        foreach (ref readonly var group in Groups(values))
        {
            // Only NaN differs from itself.
            if (!Vector512.EqualsAll(group, group))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Reads four rows at a time from end to end, and skips those of weight 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CombineWide(Span<Lanes> target, ReadOnlySpan<double> weights, ref Lanes matrix)
    {
        target.Clear();
        Span<int> rows = stackalloc int[4];
        Span<double> scales = stackalloc double[4];
        for (var k = 0; k < weights.Length;)
        {
            scales.Clear();
            for (var found = 0; found < 4 && k < weights.Length; k++)
            {
                rows[found] = k * target.Length;
                scales[found] = weights[k];
                found += weights[k] != 0 ? 1 : 0;
            }

            ref var a = ref Unsafe.Add(ref matrix, rows[0]);
            ref var b = ref Unsafe.Add(ref matrix, rows[1]);
            ref var c = ref Unsafe.Add(ref matrix, rows[2]);
            ref var d = ref Unsafe.Add(ref matrix, rows[3]);
            var wa = Vector512.Create(scales[0]);
            var wb = Vector512.Create(scales[1]);
            var wc = Vector512.Create(scales[2]);
            var wd = Vector512.Create(scales[3]);
            for (var i = 0; i < target.Length; i++)
            {
                target[i] += ((wa * Unsafe.Add(ref a, i)) + (wb * Unsafe.Add(ref b, i)))
                    + ((wc * Unsafe.Add(ref c, i)) + (wd * Unsafe.Add(ref d, i)));
            }
        }
    }

    private static Span<Lanes> Groups(Span<double> values) => MemoryMarshal.Cast<double, Lanes>(values);

    private static ReadOnlySpan<Lanes> Groups(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Lanes>(values);
}
