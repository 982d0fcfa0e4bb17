using Arena.Results;

namespace Arena.Reporting.Statistics;

/// <summary>Counts, for each pair, the runs in which it was the usual choice of its state in the last tenth.</summary>
internal sealed class LateTally(OptimalChoices optimal)
{
    private readonly int[] counts = new int[optimal.States.Length];

    /// <summary>The runs that ended under the model of the optimal choices. Others are not counted.</summary>
    public int Runs { get; private set; }

    /// <summary>The pairs of each state.</summary>
    public ILookup<int, int> States => field ??= Enumerable.Range(0, counts.Length).ToLookup(StateOf);

    public void Add(LatePolicy? late)
    {
        if (late?.Model != optimal.Model)
        {
            return;
        }

        Runs++;
        foreach (var pair in late.Pairs)
        {
            counts[pair]++;
        }
    }

    /// <summary>The share of the runs in which a pair was the usual choice.</summary>
    public double Share(int pair) => (double)counts[pair] / Runs;

    public double Gap(int pair) => optimal.Gaps[pair];

    /// <summary>The optimal pair in the state of another.</summary>
    public int BestBeside(int pair) => States[StateOf(pair)].ElementAtOrDefault(optimal.Best[StateOf(pair)]);

    /// <summary>The pairs with regret that were a usual choice, by falling product of share and gap.</summary>
    public IEnumerable<int> WrongChoices() => Enumerable.Range(0, counts.Length)
        .Where(pair => counts[pair] > 0 && Gap(pair) > 0)
        .OrderByDescending(pair => Share(pair) * Gap(pair));

    private int StateOf(int pair) => optimal.States[pair];
}
