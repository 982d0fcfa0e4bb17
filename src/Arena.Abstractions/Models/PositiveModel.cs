using System.Collections.Immutable;

namespace Arena;

/// <summary>The positive system x' = Ax + Bu of Bencherki and Rantzer, with its costs, limits and start.</summary>
public sealed class PositiveModel : Model
{
    /// <summary>Joins what agents are told with what they are not.</summary>
    public PositiveModel(PositiveProblem problem, SparseMatrix a, SparseMatrix b, IEnumerable<double> start)
    {
        (Problem, A, B, Start) = (problem, a, b, [.. start]);
        Require.Shape(a, problem.StateCount, problem.StateCount, "A");
        Require.Shape(b, problem.StateCount, problem.InputCount, "B");
        Require.Nonnegative(Start.AsSpan(), problem.StateCount, "x0");
    }

    /// <summary>E, the blocks, s and r.</summary>
    public PositiveProblem Problem { get; }

    /// <summary>The n by n state matrix.</summary>
    public SparseMatrix A { get; }

    /// <summary>The n by m input matrix.</summary>
    public SparseMatrix B { get; }

    /// <summary>The initial state x0.</summary>
    public ImmutableArray<double> Start { get; }

    /// <summary>What people call the states and inputs.</summary>
    public PositiveLabels Labels { get; init; } = PositiveLabels.Numbers;

    /// <summary>The entries of [A B] that are not 0, for <see cref="PositiveProblem.Structure"/>.</summary>
    public SparseMatrix Structure() => new(
        Problem.StateCount,
        Problem.StateCount + Problem.InputCount,
        A.Entries.Select(entry => (entry.Row, entry.Column, 1.0))
            .Concat(B.Entries.Select(entry => (entry.Row, Problem.StateCount + entry.Column, 1.0))));

    /// <summary>Writes Ax + Bu to <paramref name="next"/>, which must not overlap the other two.</summary>
    public void Advance(ReadOnlySpan<double> state, ReadOnlySpan<double> input, Span<double> next)
    {
        for (var i = 0; i < next.Length; i++)
        {
            next[i] = A.Dot(i, state) + B.Dot(i, input);
        }
    }
}

/// <summary>The names of a positive system's parts, for messages, reports and files.</summary>
public sealed record PositiveLabels
{
    /// <summary>The name of a state; by default x1, x2 and so on.</summary>
    public Func<int, string> State { get; init; } = state => $"x{state + 1}";

    /// <summary>The name of an input; by default u1, u2 and so on.</summary>
    public Func<int, string> Input { get; init; } = input => $"u{input + 1}";

    /// <summary>The name of giving a block no input.</summary>
    public Func<int, string> Idle { get; init; } = _ => "no input";

    internal static PositiveLabels Numbers { get; } = new();

    internal bool AreGiven => this != Numbers;
}
