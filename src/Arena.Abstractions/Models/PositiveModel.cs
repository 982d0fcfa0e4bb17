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

    /// <summary>Writes Ax + Bu to <paramref name="next"/>, which must not overlap the other two.</summary>
    public void Advance(ReadOnlySpan<double> state, ReadOnlySpan<double> input, Span<double> next)
    {
        for (var i = 0; i < next.Length; i++)
        {
            next[i] = A.Dot(i, state) + B.Dot(i, input);
        }
    }
}
