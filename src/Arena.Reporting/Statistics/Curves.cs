using System.Runtime.CompilerServices;
using Arena.Results;

namespace Arena.Reporting.Statistics;

/// <summary>The detail of a pairing's runs, added up in one pass, in memory that does not grow with the runs.</summary>
internal sealed class Curves
{
    public const string VerdictPrefix = "verdict: ";

    /// <summary>Starts the name of a diagnostic that is drawn beside regret.</summary>
    public const string ReferencePrefix = "reference: ";

    public Curves(EnvironmentRecord environment, IEnumerable<RunResult> runs)
    {
        // A log of every episode is thinned to the usual checkpoints.
        Episodes = Checkpoints.For(environment.Episodes, every: false);
        int[] kept = [.. Episodes.Select((episode, i) => environment.LogEpisodes ? episode - 1 : i)];
        (Regret, Realized) = (new Moments[kept.Length], new Moments[kept.Length]);
        Pairs = new double[environment.Facts.Pairs.Count];
        Late = environment.Facts.Optimal is { } optimal ? new(optimal) : null;
        foreach (var run in runs)
        {
            if (run.Detail is { } detail)
            {
                Add(detail, kept);
                Late?.Add(detail.Late);
                Trajectory ??= detail.Trajectory;
            }
        }
    }

    public int[] Episodes { get; }

    public Moments[] Regret { get; }

    public Moments[] Realized { get; }

    public SortedDictionary<string, Moments[]> Diagnostics { get; } = new(StringComparer.Ordinal);

    /// <summary>For each guarantee, how often each <see cref="Verdict"/> was given.</summary>
    public SortedDictionary<string, long[]> Verdicts { get; } = new(StringComparer.Ordinal);

    /// <summary>The regret paid at each pair, summed over the runs.</summary>
    public double[] Pairs { get; }

    /// <summary>That of the first run, on a positive system.</summary>
    public Trajectory? Trajectory { get; }

    /// <summary>What the runs ended up doing; null where no optimal choices are stored.</summary>
    public LateTally? Late { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(RunDetail detail, int[] kept)
    {
        for (var i = 0; i < kept.Length; i++)
        {
            Regret[i].Add(detail.Regret[kept[i]]);
            Realized[i].Add(detail.Realized[kept[i]]);
        }

        foreach (var (pair, regret) in detail.Pairs)
        {
            if (pair < Pairs.Length)
            {
                Pairs[pair] += regret;
            }
        }

        foreach (var diagnostic in detail.Diagnostics)
        {
            if (diagnostic.Name.StartsWith(VerdictPrefix, StringComparison.Ordinal))
            {
                CountVerdicts(diagnostic);
                continue;
            }

            if (!Diagnostics.TryGetValue(diagnostic.Name, out var curve))
            {
                Diagnostics[diagnostic.Name] = curve = new Moments[kept.Length];
            }

            for (var i = 0; i < kept.Length; i++)
            {
                if (diagnostic.Values[kept[i]] is var value && float.IsFinite(value))
                {
                    curve[i].Add(value);
                }
            }
        }
    }

    private void CountVerdicts(DiagnosticCurve diagnostic)
    {
        if (!Verdicts.TryGetValue(diagnostic.Name, out var counts))
        {
            Verdicts[diagnostic.Name] = counts = new long[Enum.GetValues<Verdict>().Length];
        }

        foreach (var value in diagnostic.Values)
        {
            if (value >= 0 && value < counts.Length)
            {
                counts[(int)value]++;
            }
        }
    }
}
