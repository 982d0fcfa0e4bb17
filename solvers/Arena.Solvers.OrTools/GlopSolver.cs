using Google.OrTools.LinearSolver;

namespace Arena.Solvers.OrTools;

[LinearSolver("glop", "The simplex solver of OR-Tools.")]
internal sealed class GlopSolver : ILinearSolver
{
    public LinearResult Maximize(
        ReadOnlySpan<double> objective,
        SparseMatrix constraints,
        ReadOnlySpan<double> bounds,
        Span<double> solution
    )
    {
        using var solver = Solver.CreateSolver("GLOP");

        // The presolver reports an unbounded program as infeasible.
        solver.SetSolverSpecificParametersAsString("use_preprocessing: false");
        var variables = solver.MakeNumVarArray(objective.Length, 0, double.PositiveInfinity);
        for (var row = 0; row < bounds.Length; row++)
        {
            var constraint = solver.MakeConstraint(double.NegativeInfinity, bounds[row]);
            foreach (var column in constraints.Columns(row))
            {
                constraint.SetCoefficient(variables[column], constraints[row, column]);
            }
        }

        for (var k = 0; k < variables.Length; k++)
        {
            solver.Objective().SetCoefficient(variables[k], objective[k]);
        }

        solver.Objective().SetMaximization();
        var status = solver.Solve();
        for (var k = 0; k < variables.Length && status == Solver.ResultStatus.OPTIMAL; k++)
        {
            solution[k] = variables[k].SolutionValue();
        }

        return status switch
        {
            Solver.ResultStatus.OPTIMAL => LinearResult.Optimal,
            Solver.ResultStatus.UNBOUNDED => LinearResult.Unbounded,
            Solver.ResultStatus.INFEASIBLE => LinearResult.Infeasible,
            _ => LinearResult.Failed,
        };
    }
}
