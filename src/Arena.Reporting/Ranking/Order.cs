namespace Arena.Reporting.Ranking;

/// <summary>What one entrant's place above another rests on. Only <see cref="WinRule.Decide"/> gives one.</summary>
internal enum Order
{
    /// <summary>It could change with more runs.</summary>
    Provisional,

    /// <summary>The lower one failed or played fewer environments. That says nothing of who pays less.</summary>
    ByTier,

    /// <summary>The runs show that the upper one pays less.</summary>
    Established,
}

/// <summary>What the runs show for the lead of an entrant over one that is listed below it.</summary>
/// <param name="Lead">How much less it paid.</param>
/// <param name="Margin">How far the 95% interval of the lead reaches towards none.</param>
/// <param name="Guard">What runs that the sample missed could take from the lead.</param>
/// <param name="Runs">The independent runs behind it.</param>
internal readonly record struct Evidence(double Lead, double Margin, double Guard, int Runs)
{
    /// <summary>The p-value after a correction for many pairs; 0 where the margin is the only test.</summary>
    public double CorrectedP { get; init; }

    /// <summary>How often the order may have been tested as runs were added; 0 counts as 1.</summary>
    public int Looks { get; init; }

    /// <summary>Whether cost orders the two the other way.</summary>
    public bool IsDisputed { get; init; }
}
