using Arena.Models;

namespace Arena.Environments.Positive;

/// <summary>The plants of one environment entry, each with the level at which its episodes end.</summary>
internal sealed class Plants
{
    /// <summary>Bounds the work of finding a noise floor under a long step limit.</summary>
    private const int MostSteps = 1000;

    /// <summary>A noise floor within this share of the paper's is the paper's, and gets exactly its level.</summary>
    private const double Rounding = 1e-9;

    public Plants(PositiveModel first, FlowOptions options, IModelFiles files, IWarnings warnings)
    {
        PositiveModel Read(FileInfo file) => ModelConversion.ToPositive(files.Read(file.FullName, new()), warnings);
        var told = first.Problem;
        if (options.X0.Count > 0)
        {
            first = options.X0.Count == told.StateCount
                ? new(told, first.A, first.B, options.X0)
                : throw new InputException($"x0 has {options.X0.Count} entries, not {told.StateCount}.");
        }

        Models = [first, .. options.SwitchTo.Select(Read)];
        if (options.SwitchInputScale is { } scale)
        {
            var weakened = first.B.Entries.Select(entry => (entry.Row, entry.Column, scale * entry.Value));
            Models = [.. Models, new(told, first.A, new(told.StateCount, told.InputCount, weakened), first.Start)];
        }

        foreach (var (model, file) in Models.Skip(1).Zip(options.SwitchTo))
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

        Stops = Array.ConvertAll(Models, model => options.Stop ?? DefaultStop(model, options));
    }

    public PositiveModel[] Models { get; }

    public double[] Stops { get; }

    /// <summary>
    /// The paper's 0.04, scaled by how the noise floor compares with that of the paper's experiment. The floor is the
    /// sum of x at which the optimal gain settles under the mean disturbance.
    /// </summary>
    private static double DefaultStop(PositiveModel model, FlowOptions options)
    {
        var mean = options.Disturbance switch
        {
            DisturbanceKind.Uniform or DisturbanceKind.Gaussian => options.Noise / 2,
            DisturbanceKind.Adversary => options.Noise,
            _ => 0,
        };
        if (model == PaperExample.Model && mean <= PaperExample.MeanDisturbance)
        {
            return PaperExample.Stop;
        }

        if (mean == 0)
        {
            return PaperExample.Stop * model.Start.Sum();
        }

        var steps = Math.Min(options.StepLimit, MostSteps);
        var ratio = Floor(model, mean, steps) / Floor(PaperExample.Model, PaperExample.MeanDisturbance, steps);
        return PaperExample.Stop * (Math.Abs(ratio - 1) < Rounding ? 1 : ratio);
    }

    private static double Floor(PositiveModel model, double meanDisturbance, int steps)
    {
        // The level needs no exact solution, so this looks only as far ahead as an episode lasts.
        var equation = new PositiveEquation(model);
        var n = model.Problem.StateCount;
        var p = new double[n];
        var gain = new int[n];
        for (var step = 0; step < steps; step++)
        {
            p = equation.P(equation.Q(p), gain);
        }

        var state = new double[n];
        var input = new double[model.Problem.InputCount];
        var next = new double[n];
        for (var step = 0; step < steps; step++)
        {
            model.Problem.ApplyGain(gain, state, input);
            model.Advance(state, input, next);
            state = Array.ConvertAll(next, value => value + meanDisturbance);
        }

        return state.Sum();
    }
}
