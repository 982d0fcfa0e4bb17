using Arena.Hosting;
using static System.FormattableString;

namespace Arena.Tools.Searching;

/// <summary>The bounds on the models of a search, and how long it looks.</summary>
internal sealed record SearchSettings
{
    /// <summary>The defaults for SSPs.</summary>
    public static SearchSettings Tabular { get; } = new();

    /// <summary>An episode of a positive system lasts until its flow has drained, so rare exits are slow.</summary>
    public static SearchSettings Positive { get; } = new() { IsPositive = true, MinChance = 0.1m, Episodes = 50 };

    /// <summary>Whether the models are played as positive systems.</summary>
    public bool IsPositive { get; init; }

    public int States { get; init; } = 4;

    public int Actions { get; init; } = 3;

    public decimal MinCost { get; init; } = 1;

    public decimal MaxCost { get; init; } = 1000;

    public decimal MinChance { get; init; } = 0.005m;

    public int Episodes { get; init; } = 200;

    /// <summary>The models to try.</summary>
    public int Budget { get; init; } = 600;

    /// <summary>The runs that confirm a finding.</summary>
    public int Runs { get; init; } = 400;

    public long Seed { get; init; } = 1;

    /// <summary>More options for the environment.</summary>
    public IReadOnlyDictionary<string, string> With { get; init; } = new Dictionary<string, string>();

    public void Check()
    {
        (string Flag, decimal Value, bool Whole, double Min, double Max)[] ranges =
        [
            ("--states", States, true, 1, 10),
            ("--actions", Actions, true, 2, 10),
            ("--min-cost", MinCost, false, IsPositive || MinCost > 0 ? 1e-9 : 0, 1e9),
            ("--max-cost", MaxCost, false, 1e-6, 1e9),
            ("--min-chance", MinChance, false, 1e-5, 0.5),
            ("--episodes", Episodes, true, 1, 1e6),
            ("--budget", Budget, true, 10, 1e5),
            ("--runs", Runs, true, 25, 1e6),
        ];
        var faults = ranges.Where(range => (double)range.Value < range.Min || (double)range.Value > range.Max)
            .Select(range => Invariant(
                $"{range.Flag} is {range.Value}, but must be {Scalars.Describe(range.Whole, range.Min, range.Max)}."));
        string[] ofOrder = MinCost > MaxCost ? [Invariant($"--min-cost is {MinCost}, which is above --max-cost.")] : [];
        if (string.Join('\n', faults.Concat(ofOrder)) is { Length: > 0 } message)
        {
            throw new InputException(message);
        }
    }
}
