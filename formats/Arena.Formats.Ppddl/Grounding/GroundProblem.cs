namespace Arena.Formats.Ppddl;

/// <summary>An effect with no variables. All of its parts happen together.</summary>
internal sealed class GroundEffect
{
    public List<int> Adds { get; } = [];

    public List<int> Deletes { get; } = [];

    /// <summary>The adds that some part of the same action deletes. They must outlast that delete.</summary>
    public int[] ContestedAdds { get; private set; } = [];

    /// <summary>What is taken from the reward. It is not finite if the amount is undefined.</summary>
    public double Loss { get; set; }

    public double Gain { get; set; }

    public List<(Condition Condition, GroundEffect Effect)> Conditionals { get; } = [];

    /// <summary>Independent draws, each of one branch.</summary>
    public List<(double Probability, GroundEffect Effect)[]> Draws { get; } = [];

    public bool IsEmpty => Adds.Count + Deletes.Count + Conditionals.Count + Draws.Count == 0 && Loss == 0 && Gain == 0;

    /// <summary>Finds the contested adds of an action's whole effect, once it is complete.</summary>
    public void FindContestedAdds()
    {
        var parts = new List<GroundEffect> { this };
        for (var next = 0; next < parts.Count; next++)
        {
            parts.AddRange(parts[next].Conditionals.Select(conditional => conditional.Effect));
            parts.AddRange(parts[next].Draws.SelectMany(draw => draw).Select(branch => branch.Effect));
        }

        var deleted = parts.SelectMany(part => part.Deletes).ToHashSet();
        foreach (var part in parts)
        {
            part.ContestedAdds = [.. part.Adds.Where(deleted.Contains)];
        }
    }
}

internal sealed record GroundAction(Node Source, string Name, Condition Precondition, GroundEffect Effect);

/// <summary>A problem over bits. The starts are the outcomes of RandomStart in the state Start.</summary>
internal sealed record GroundProblem(
    string[] AtomNames,
    ulong[] Start,
    GroundEffect RandomStart,
    Condition Goal,
    double GoalReward,
    GroundAction[] Actions,
    bool StatesCosts);
