namespace Arena.Formats.Ppddl;

/// <summary>A set of atoms, one bit each.</summary>
internal static class Bits
{
    public const int PerWord = 64;

    public static bool Has(ReadOnlySpan<ulong> words, int bit) => (words[bit >> 6] & (1UL << bit)) != 0;

    public static void Set(Span<ulong> words, int bit) => words[bit >> 6] |= 1UL << bit;

    public static void Clear(Span<ulong> words, int bit) => words[bit >> 6] &= ~(1UL << bit);
}
