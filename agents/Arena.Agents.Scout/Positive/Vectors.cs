using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Arena.Agents.Scout;

/// <summary>
/// Sums of vectors whose lengths are padded to groups of eight. The order of each sum is fixed and no multiply is
/// fused, so the width of a processor's vectors changes no bit.
/// </summary>
internal static class Vectors
{
    /// <summary>The doubles in the widest vector.</summary>
    public const int Group = 8;

    /// <summary>A matrix is read in bands of this many rows, few enough for the processor to fetch ahead.</summary>
    private const int BandRows = 32;

    public static int Padded(int length) => (length + Group - 1) / Group * Group;

    /// <summary>Adds scale * source to the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        var to = MemoryMarshal.Cast<double, Lanes>(target);
        var from = MemoryMarshal.Cast<double, Lanes>(source)[..to.Length];
        for (var k = 0; k < to.Length; k++)
        {
            to[k] += scale * from[k];
        }
    }

    /// <summary>Writes the products of corresponding entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(Span<double> target, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var to = MemoryMarshal.Cast<double, Lanes>(target);
        var first = MemoryMarshal.Cast<double, Lanes>(left)[..to.Length];
        var second = MemoryMarshal.Cast<double, Lanes>(right)[..to.Length];
        for (var k = 0; k < to.Length; k++)
        {
            to[k] = first[k] * second[k];
        }
    }

    /// <summary>The sum of the products of corresponding entries.</summary>
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var first = MemoryMarshal.Cast<double, Lanes>(left);
        var second = MemoryMarshal.Cast<double, Lanes>(right)[..first.Length];
        var sums = Lanes.Zero;
        for (var k = 0; k < first.Length; k++)
        {
            sums += first[k] * second[k];
        }

        return sums[0] + sums[1] + sums[2] + sums[3] + sums[4] + sums[5] + sums[6] + sums[7];
    }

    /// <summary>The largest of any number of entries, and at least 0.</summary>
    public static double Max(ReadOnlySpan<double> values)
    {
        var largest = 0.0;
        foreach (var value in values)
        {
            largest = double.MaxNative(largest, value);
        }

        return largest;
    }

    /// <summary>Adds each row of a matrix, times its weight, to the target. Rows start a stride apart.</summary>
    public static void AddRows(
        Span<double> target, ReadOnlySpan<double> weights, ReadOnlySpan<double> matrix, int stride)
    {
        for (var first = 0; first < weights.Length; first += BandRows)
        {
            var count = Math.Min(BandRows, weights.Length - first);
            AddBand(target, weights.Slice(first, count), matrix[(first * stride)..], stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddBand(
        Span<double> target, ReadOnlySpan<double> weights, ReadOnlySpan<double> matrix, int stride)
    {
        var to = MemoryMarshal.Cast<double, Lanes>(target);
        var rows = MemoryMarshal.Cast<double, Lanes>(matrix);
        var groups = stride / Group;
        for (var column = 0; column < to.Length; column++)
        {
            // Four sums keep the processor from waiting for each addition.
            Lanes first = default, second = default, third = default, fourth = default;
            var row = 0;
            var at = column;
            for (; row + 3 < weights.Length; row += 4, at += 4 * groups)
            {
                first += weights[row] * rows[at];
                second += weights[row + 1] * rows[at + groups];
                third += weights[row + 2] * rows[at + (2 * groups)];
                fourth += weights[row + 3] * rows[at + (3 * groups)];
            }

            for (; row < weights.Length; row++, at += groups)
            {
                first += weights[row] * rows[at];
            }

            to[column] += (first + second) + (third + fourth);
        }
    }
}
