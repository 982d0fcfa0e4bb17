using Arena.Models;

namespace Arena.Environments.Positive;

/// <summary>How the optimal gain carries a plant's x0 away when nothing disturbs it. Mass is the sum of x.</summary>
internal sealed class OptimalFlow
{
    /// <summary>Bounds the following of a flow that never drains to about a second, in entries of x and u.</summary>
    private const int MaxWork = 50_000_000;

    /// <summary>Bounds the default step limit of a small plant that drains very slowly.</summary>
    private const int MaxSteps = 250_000;

    /// <summary>
    /// The share of the mass, and of the cost, that may be left at the end of an episode. It is above the paper's 0.04,
    /// so that systems like the paper's keep the paper's noise.
    /// </summary>
    private const double Remainder = 0.1;

    /// <summary>A flow has drained when this share of its mass and cost is left, well below the remainder.</summary>
    private const double Drained = 0.01;

    private readonly PositiveModel model;
    private readonly PositiveSolution solution;

    /// <summary>After each step from the 0th: the mass, and the optimal cost p'x that is still to pay.</summary>
    private readonly List<(double Mass, double Owed)> path = [];

    public OptimalFlow(PositiveModel model)
    {
        this.model = model;
        solution = Solver.Solve(model);
        StartMass = model.Start.Sum();
        IsScalable = StartMass > 0 && solution.Values.All(double.IsFinite);
        var maxSteps = Math.Min(MaxSteps, MaxWork / (model.Problem.StateCount + model.Problem.InputCount));
        double[] state = [.. model.Start];
        path.Add((StartMass, solution.StartValue));
        while (IsScalable && !HasDrained(path[^1]) && path.Count <= maxSteps)
        {
            state = Advance(state, inflow: 0);
            path.Add((state.Sum(), state.Select((x, i) => x * solution.Values[i]).Sum()));
        }

        // Mass that rests for ever where it costs nothing is not waited for.
        var paidAt = path.FindIndex(point => point.Owed <= Drained * solution.StartValue);
        Steps = HasDrained(path[^1]) || paidAt < 0 ? path.Count - 1 : paidAt;
    }

    public double StartMass { get; }

    /// <summary>The steps that the flow takes to drain.</summary>
    public int Steps { get; }

    /// <summary>False with no flow to measure, and for a plant that the host refuses for an infinite cost.</summary>
    public bool IsScalable { get; }

    /// <summary>The highest stopping level at which no more than the remainder of mass and of cost is left.</summary>
    public double SafeStop => Math.Min(Remainder * StartMass, MinMassWhileOwing(Remainder));

    /// <summary>A stopping level above this ends the flow before most of its cost is paid.</summary>
    public double HighestStop => MinMassWhileOwing(0.5);

    /// <summary>The noise floor: the mass that builds up if each state gains 1 in each of these steps.</summary>
    public double Floor(int steps)
    {
        var state = new double[model.Problem.StateCount];
        for (var step = 0; step < steps; step++)
        {
            state = Advance(state, inflow: 1);
        }

        return state.Sum();
    }

    private bool HasDrained((double Mass, double Owed) point) =>
        point.Mass <= Drained * StartMass && point.Owed <= Drained * solution.StartValue;

    private double MinMassWhileOwing(double share) =>
        path.Where(point => point.Owed >= share * solution.StartValue && point.Owed > 0)
            .Select(point => point.Mass)
            .Append(StartMass)
            .Min();

    private double[] Advance(double[] state, double inflow)
    {
        var input = new double[model.Problem.InputCount];
        var next = new double[state.Length];
        model.Problem.ApplyGain(solution.Gain.AsSpan(), state, input);
        model.Advance(state, input, next);
        for (var i = 0; i < next.Length; i++)
        {
            next[i] += inflow;
        }

        return next;
    }
}
