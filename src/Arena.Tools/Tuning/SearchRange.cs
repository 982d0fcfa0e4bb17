using static System.FormattableString;

namespace Arena.Tools.Tuning;

/// <summary>One option to tune, and the values that it may take, as a tournament file would write them.</summary>
internal abstract record SearchRange(string Key)
{
    /// <summary>How many values it has; infinite unless they are whole numbers or choices.</summary>
    public abstract double Count { get; }

    /// <summary>Every value, if <see cref="Count"/> is finite.</summary>
    public abstract IEnumerable<string> Values { get; }

    /// <summary>The value a share of the way from the first to the last.</summary>
    public abstract string At(double share);
}

internal sealed record NumberRange(string Key, double Low, double High, bool Logarithmic, bool Whole) : SearchRange(Key)
{
    public override double Count => Whole ? High - Low + 1 : double.PositiveInfinity;

    public override IEnumerable<string> Values =>
        Enumerable.Range(0, (int)Count).Select(step => Invariant($"{Low + step}"));

    /// <summary>It is rounded to a thousandth of the range.</summary>
    public override string At(double share)
    {
        var value = Logarithmic ? Low * Math.Pow(High / Low, share) : Low + (share * (High - Low));
        var digits = Math.Clamp(2 - (int)Math.Floor(Math.Log10(Logarithmic ? value : High - Low)), 0, 15);

        // Adding zero turns -0 into 0.
        return Invariant($"{Math.Clamp(Math.Round(value, Whole ? 0 : digits), Low, High) + 0.0}");
    }
}

internal sealed record ChoiceRange(string Key, IReadOnlyList<string> Choices) : SearchRange(Key)
{
    public override double Count => Choices.Count;

    public override IEnumerable<string> Values => Choices;

    public override string At(double share) => Choices[Math.Min((int)(share * Choices.Count), Choices.Count - 1)];
}
