using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Arena.Agents.Adaptive;

internal static class Kernels
{
    /// <summary>target += scale * source. No lane meets another, so every processor gives the same bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        var to = MemoryMarshal.Cast<double, Vector<double>>(target);
        var from = MemoryMarshal.Cast<double, Vector<double>>(source);
        for (var k = 0; k < to.Length; k++)
        {
            to[k] += scale * from[k];
        }

        for (var k = to.Length * Vector<double>.Count; k < target.Length; k++)
        {
            target[k] += scale * source[k];
        }
    }

    /// <summary>A length rounded up to whole vectors.</summary>
    public static int Padded(int length) => (length + 3) / 4 * 4;
}
