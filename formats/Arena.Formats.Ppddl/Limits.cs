namespace Arena.Formats.Ppddl;

/// <summary>The sizes past which a problem is refused. Those of states and transitions are the search's.</summary>
internal static class Limits
{
    /// <summary>Far deeper than people write, and shallow enough for recursion on any thread's stack.</summary>
    public const int MaxNesting = 200;

    /// <summary>Trying so many objects for variables, and parts of formulas, takes a few seconds.</summary>
    public const int MaxGroundingSteps = 60_000_000;

    /// <summary>So many ground actions take about a gigabyte.</summary>
    public const int MaxGroundActions = 1_000_000;

    /// <summary>A state of so many atoms takes 12 kB.</summary>
    public const int MaxAtoms = 100_000;

    /// <summary>The outcomes of one action in one state: 18 independent coins.</summary>
    public const int MaxOutcomes = 1 << 18;

    /// <summary>The outcomes of one action in one state may take 256 MB.</summary>
    public const int MaxOutcomeWords = 1 << 25;
}
