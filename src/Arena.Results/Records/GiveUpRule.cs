namespace Arena.Results;

/// <summary>
/// The one rule for which runs of a pairing count: none after the first streak of failures. It goes by the runs'
/// numbers, not by their order of arrival, so the scheduler and every reader agree however the runs were played.
/// </summary>
internal sealed class GiveUpRule(int plannedRuns, int giveUpAfter)
{
    private readonly HashSet<int> failed = [];

    /// <summary>The runs from this number on are given up.</summary>
    public int End { get; private set; } = plannedRuns;

    public void AddFailure(int run)
    {
        failed.Add(run);
        var first = run;
        while (run - first < giveUpAfter && failed.Contains(first - 1))
        {
            first--;
        }

        var end = run + 1;
        while (end - first < giveUpAfter && failed.Contains(end))
        {
            end++;
        }

        if (end - first >= giveUpAfter)
        {
            End = Math.Min(End, first + giveUpAfter);
        }
    }
}
