using Arena.Models;

namespace Arena.Environments.Positive;

/// <summary>The plants of one environment entry, and the levels at which they are played.</summary>
internal sealed class Plants
{
    public Plants(PositiveModel[] built, FlowOptions options, IModelFiles files, IWarnings warnings)
    {
        var first = built[0];
        PositiveModel Read(FileInfo file) => ModelConversion.ToPositive(files.Read(file.FullName, new()), warnings);
        var told = first.Problem;
        Inflow = ForEachState("inflow", options.Inflow, told);
        if (options.X0.Count > 0)
        {
            first = new(told, first.A, first.B, ForEachState("x0", options.X0, told)) { Labels = first.Labels };
        }

        Models = [first, .. built.Skip(1), .. options.SwitchTo.Select(Read)];
        if (options.SwitchInputScale is { } scale)
        {
            var weakened = first.B.Entries.Select(entry => (entry.Row, entry.Column, scale * entry.Value));
            Models = [.. Models, new(told, first.A, new(told.StateCount, told.InputCount, weakened), first.Start)];
        }

        foreach (var (model, file) in Models.Skip(built.Length).Zip(options.SwitchTo))
        {
            var other = model.Problem;
            if (
                !other.FirstInput.SequenceEqual(told.FirstInput)
                || !other.Limits.Entries.SequenceEqual(told.Limits.Entries)
                || !other.StateCosts.SequenceEqual(told.StateCosts)
                || !other.InputCosts.SequenceEqual(told.InputCosts)
            )
            {
                throw new InputException(
                    $"{file.FullName}: a plant in switchTo must have the E, blocks, s and r of the first."
                );
            }
        }

        if (Models.Length > 1)
        {
            Models = [.. WithDrift(Models, options.DriftSteps)];
        }

        Levels = Levels.Choose(Models, options, warnings);
        if (options.Structure == Structure.Known)
        {
            // Agents are told the first plant's problem, and its structure must cover all plants.
            var entries = Models.SelectMany(model => model.Structure().Entries).Distinct();
            told = told with { Structure = new(told.StateCount, told.StateCount + told.InputCount, entries) };
            Models[0] = new(told, first.A, first.B, first.Start) { Labels = first.Labels };
        }
    }

    public PositiveModel[] Models { get; }

    public Levels Levels { get; }

    /// <summary>That of the first plant.</summary>
    public PositiveSolution Solution => field ??= Solver.Solve(Models[0]);

    /// <summary>Empty if there is none.</summary>
    public double[] Inflow { get; }

    /// <summary>One number stands for all states.</summary>
    private static double[] ForEachState(string key, IReadOnlyList<double> vector, PositiveProblem problem) =>
        vector.Count == 1 ? [.. Enumerable.Repeat(vector[0], problem.StateCount)]
        : vector.Count == 0 || vector.Count == problem.StateCount ? [.. vector]
        : throw new InputException($"{key} has {vector.Count} entries, not {problem.StateCount}.");

    /// <summary>Puts after each plant those on the way to the next, the last leading back to the first.</summary>
    private static IEnumerable<PositiveModel> WithDrift(PositiveModel[] plants, int steps)
    {
        foreach (var (index, plant) in plants.Index())
        {
            yield return plant;
            var next = plants[(index + 1) % plants.Length];
            for (var step = 1; step < steps; step++)
            {
                yield return Blend(plant, next, (double)step / steps);
            }
        }
    }

    /// <summary>A + BK is linear in the plant, so a blend of two plants that meet Assumption 1 meets it too.</summary>
    private static PositiveModel Blend(PositiveModel from, PositiveModel to, double share)
    {
        var start = from.Start.Zip(to.Start, (first, last) => first + (share * (last - first)));
        return new(from.Problem, Blend(from.A, to.A, share), Blend(from.B, to.B, share), start);
    }

    private static SparseMatrix Blend(SparseMatrix from, SparseMatrix to, double share)
    {
        var fading = from.Entries.Select(entry => (entry.Row, entry.Column, (1 - share) * entry.Value));
        var growing = to.Entries.Select(entry => (entry.Row, entry.Column, share * entry.Value));
        return new(from.RowCount, from.ColumnCount, fading.Concat(growing));
    }
}
