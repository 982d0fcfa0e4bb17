using System.Numerics;
using System.Runtime.CompilerServices;

namespace Arena;

/// <summary>
/// A seeded <see cref="Random"/> whose stream is the same on every platform and version of .NET: Blackman and Vigna's
/// xoshiro256++, seeded by SplitMix64. Results repeat only if a plugin draws from the one it is given.
/// </summary>
public sealed class RandomSource : Random
{
    private ulong s0, s1, s2, s3;

    /// <summary>Starts the stream of a seed.</summary>
    public RandomSource(ulong seed)
        : base(0) => Restart(seed);

    /// <summary>How often a stream has been started.</summary>
    internal long Restarts { get; private set; }

    /// <summary>The generator's four words, from which a native library goes on.</summary>
    internal ulong[] State => [s0, s1, s2, s3];

    /// <summary>64 uniform bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextUInt64()
    {
        var (a, b, c, d) = (s0, s1, s2 ^ s0, s3 ^ s1);
        var result = BitOperations.RotateLeft(a + s3, 23) + a;
        (s0, s1, s2, s3) = (a ^ d, b ^ c, c ^ (b << 17), BitOperations.RotateLeft(d, 45));
        return result;
    }

    /// <summary>A draw from the standard normal distribution, by Marsaglia's polar method.</summary>
    public double NextGaussian()
    {
        while (true)
        {
            var (x, y) = ((2 * NextDouble()) - 1, (2 * NextDouble()) - 1);
            if ((x * x) + (y * y) is > 0 and < 1 and var square)
            {
                return x * Math.Sqrt(-2 * Math.Log(square) / square);
            }
        }
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override double NextDouble() => (long)(NextUInt64() >> 11) * (1.0 / (1L << 53));

    /// <inheritdoc/>
    public override float NextSingle() => (NextUInt64() >> 40) * (1f / (1 << 24));

    /// <inheritdoc/>
    public override int Next() => Next(int.MaxValue);

    /// <inheritdoc/>
    public override int Next(int maxValue) => (int)NextInt64(0, maxValue);

    /// <inheritdoc/>
    public override int Next(int minValue, int maxValue) => (int)NextInt64(minValue, maxValue);

    /// <inheritdoc/>
    public override long NextInt64() => NextInt64(0, long.MaxValue);

    /// <inheritdoc/>
    public override long NextInt64(long maxValue) => NextInt64(0, maxValue);

    /// <inheritdoc/>
    public override long NextInt64(long minValue, long maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxValue, minValue);

        // Lemire's method: the rare redraw removes the bias of scaling 64 bits to the range.
        var range = (ulong)(maxValue - minValue);
        ulong high, low;
        do
        {
            high = Math.BigMul(NextUInt64(), range, out low);
        }
        while (low < range && low < (0 - range) % range);

        return minValue + (long)high;
    }

    /// <inheritdoc/>
    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    /// <inheritdoc/>
    public override void NextBytes(Span<byte> buffer)
    {
        foreach (ref var item in buffer)
        {
            item = (byte)(NextUInt64() >> 56);
        }
    }

    /// <summary>Gives from now on the stream of a seed.</summary>
    internal void Restart(ulong seed)
    {
        Restarts++;
        s0 = Split(ref seed);
        s1 = Split(ref seed);
        s2 = Split(ref seed);
        s3 = Split(ref seed);
    }

    /// <summary>Whether nothing has been drawn since the stream of this seed began.</summary>
    internal bool IsAtStartOf(ulong seed) => s0 == Split(ref seed);

    /// <summary>Gives from now on the numbers that another source would give.</summary>
    internal void ContinueAs(RandomSource other)
    {
        s0 = other.s0;
        s1 = other.s1;
        s2 = other.s2;
        s3 = other.s3;
    }

    /// <inheritdoc/>
    protected override double Sample() => NextDouble();

    private static ulong Split(ref ulong state)
    {
        var z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
