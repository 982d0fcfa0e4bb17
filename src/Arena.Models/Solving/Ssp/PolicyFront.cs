namespace Arena.Models.Solving;

/// <summary>
/// Guesses where a change of policy will spread. In optimal stopping, going on only pays next to a state that already
/// goes on, so policy iteration alone moves the border by one state a round.
/// </summary>
internal sealed class PolicyFront(SspEquation equation)
{
    /// <summary>For each unknown, those that have a choice which may lead to it.</summary>
    private readonly ILookup<int, int> sources = Enumerable.Range(0, equation.Size)
        .SelectMany(source => TargetsOf(equation, source).Select(target => (Source: source, Target: target)))
        .ToLookup(edge => edge.Target, edge => edge.Source);

    /// <summary>
    /// The new policy, in which the unknowns within some steps of a change turn towards it; null if none does.
    /// </summary>
    public int[]? Advance(int[] old, int[] improved, double[] values, int steps)
    {
        int[] policy = [.. improved];
        var front = Enumerable.Range(0, old.Length).Where(unknown => old[unknown] != improved[unknown]).ToList();
        var changed = front.ToHashSet();
        var firstCount = changed.Count;
        bool LeadsToChange(int choice) =>
            equation.Targets[equation.FirstOutcome[choice]..equation.FirstOutcome[choice + 1]].Any(changed.Contains);
        for (var step = 0; step < steps && front.Count > 0; step++)
        {
            front = [.. front.SelectMany(unknown => sources[unknown]).Distinct()
                .Where(unknown => !changed.Contains(unknown) && !LeadsToChange(policy[unknown]))];
            foreach (var unknown in front)
            {
                var first = equation.FirstChoice[unknown];
                policy[unknown] = Enumerable.Range(first, equation.FirstChoice[unknown + 1] - first)
                    .Where(LeadsToChange).MinBy(choice => equation.ValueOf(choice, values));
            }

            changed.UnionWith(front);
        }

        if (changed.Count == firstCount)
        {
            return null;
        }

        equation.MakeProper(policy);
        return policy;
    }

    private static int[] TargetsOf(SspEquation equation, int unknown) => equation.Targets[
        equation.FirstOutcome[equation.FirstChoice[unknown]]..equation.FirstOutcome[equation.FirstChoice[unknown + 1]]];
}
