using System.Text.Json.Serialization;
using Arena.Models;

namespace Arena.Cli.Solving;

/// <summary>A model's solution as arena solve shows it. The members are the keys of its JSON.</summary>
internal sealed record SolveAnswer(double StartValue, double ErrorBound, Theory? Theory, StateAnswer[] States)
{
    /// <summary>What an infinite start value means for this kind of model.</summary>
    [JsonIgnore]
    public string ReasonIfInfinite { get; private init; } = "";

    public static SolveAnswer Of(Model model, SolveOptions options) => model switch
    {
        SspModel ssp => Of(ssp, options),
        PositiveModel system => Of(system, options),
        _ => throw new NotSupportedException($"A {model.GetType().Name} cannot be solved."),
    };

    private static SolveAnswer Of(SspModel model, SolveOptions options)
    {
        var solution = Solver.Solve(model, options);
        var first = model.Problem.FirstPair;

        // A table of rewards gets its own values back. Their errors stay as large, and so grow as shares.
        var offset = ModelConversion.ValueOffsetOf(model);
        var growth = offset == 0 || double.IsInfinity(solution.StartValue)
            ? 1
            : Math.Max(1, Math.Abs(solution.StartValue / (solution.StartValue - offset)));
        var states = solution.Values.Select((value, state) => new StateAnswer(
            model.Labels.State(state),
            value - offset,
            model.Labels.Action(state, solution.Policy[state]),
            [.. solution.Q[first[state]..first[state + 1]].Select(q => q - offset)]));
        var bound = solution.ErrorBound == 0 ? 0 : growth * solution.ErrorBound;
        return new(solution.StartValue - offset, bound, Theory: null, [.. states])
        {
            ReasonIfInfinite = "no policy surely reaches the goal from the start",
        };
    }

    private static SolveAnswer Of(PositiveModel model, SolveOptions options)
    {
        var solution = Solver.Solve(model, options);
        var first = model.Problem.FirstInput;
        var n = model.Problem.StateCount;
        var states = solution.Values.Select((value, i) => new StateAnswer(
            model.Labels.State(i),
            value,
            solution.Gain[i] == 0 ? model.Labels.Idle(i) : model.Labels.Input(first[i] + solution.Gain[i] - 1),
            [solution.Q[i], .. solution.Q[(n + first[i])..(n + first[i + 1])]]));

        // The solver refuses a system that fails Assumption 1.
        var theory = new Theory(
            Assumption1: true,
            Assumption2: Assumptions.CostMargins(model.Problem).Min() > 0,
            Assumptions.MinBeta(model.Problem, solution.Values));
        return new(solution.StartValue, solution.ErrorBound, theory, [.. states])
        {
            ReasonIfInfinite = "no feasible gain stabilises the system from x0",
        };
    }
}

/// <summary>The paper's conditions on a positive system.</summary>
internal sealed record Theory(bool Assumption1, bool Assumption2, double Beta);

internal sealed record StateAnswer(string State, double Value, string Action, double[] Q);
