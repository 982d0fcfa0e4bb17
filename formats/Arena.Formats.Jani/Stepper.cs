namespace Arena.Formats.Jani;

/// <summary>Carries out the assignments of the destinations that are taken together.</summary>
internal sealed class Stepper(Variable[] variables, StateLayout layout)
{
    private readonly List<(Assignment Assignment, Variable Target, double Value)> pending = [];

    /// <summary>For each slot, the last round that wrote to it.</summary>
    private readonly long[] written = new long[variables.Length];
    private long round;

    /// <summary>The values after the step, with the transient ones as it assigned them.</summary>
    public double[] Values { get; } = new double[variables.Length];

    public ulong[] State { get; } = new ulong[layout.Width];

    public void Take(ReadOnlySpan<Destination> destinations, double[] values, ulong[] state)
    {
        values.CopyTo(Values, 0);
        state.CopyTo(State, 0);
        var index = long.MinValue;
        while (index != long.MaxValue)
        {
            index = AssignRound(destinations, index);
        }

        foreach (var destination in destinations)
        {
            Set(destination.Automaton, destination.Location);
        }
    }

    /// <summary>Carries out all assignments of one index at once, and returns the next index.</summary>
    private long AssignRound(ReadOnlySpan<Destination> destinations, long index)
    {
        var next = long.MaxValue;
        pending.Clear();
        foreach (var destination in destinations)
        {
            foreach (var assignment in destination.Assignments)
            {
                if (assignment.Index > index)
                {
                    next = Math.Min(next, assignment.Index);
                }
                else if (assignment.Index == index && TargetOf(assignment) is { Matters: true } target)
                {
                    pending.Add((assignment, target, assignment.Value.Evaluate(Values)));
                }
            }
        }

        round++;
        foreach (var (assignment, target, value) in pending)
        {
            // Two equal rewards could be meant to add up, so they are refused too.
            if (written[target.Slot] == round && (target.IsTransient || Values[target.Slot] != value))
            {
                throw assignment.Place.Error($"{target.Name} is assigned twice at the same index of one step");
            }

            written[target.Slot] = round;
            Set(target, target.Domain.Check(value, target.Name, assignment.Place));
        }

        return next;
    }

    private Variable TargetOf(Assignment assignment) =>
        variables[(int)(assignment.Slot.Constant ?? assignment.Slot.Evaluate(Values))];

    private void Set(Variable variable, double value)
    {
        Values[variable.Slot] = value;
        layout.Write(State, variable, value);
    }
}
