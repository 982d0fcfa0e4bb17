using Arena.Models.Solving;

namespace Arena.Models.Tests;

/// <summary>Where only a rare end costs, values span hundreds of digits, and may be below any double.</summary>
public sealed class TinyValueTests
{
    [Test]
    public void A_favourable_gamblers_chance_of_ruin_is_the_textbooks_down_to_the_least_value(
        [Values(500, 6000)] int states, [Values] bool isPositive)
    {
        var builder = new SspModelBuilder();
        for (var state = 0; state < states; state++)
        {
            builder.AddState().AddAction()
                .AddOutcome(state + 1 < states ? state + 1 : SspModelBuilder.Goal, 0.6, 0)
                .AddOutcome(state > 0 ? state - 1 : SspModelBuilder.Goal, 0.4, state > 0 ? 0 : 1);
        }

        var ssp = builder.Build();
        var solved = SolverTests.Solve(isPositive ? ModelConversion.ToPositive(ssp, new Warnings()) : ssp, new());
        var expected = Enumerable.Range(1, states)
            .Select(capital => Math.Pow(2.0 / 3, capital) - Math.Pow(2.0 / 3, states + 1))
            .Select(ruin => ruin < Equation.MinValue ? 0 : ruin);
        Assert.That(Math.Max(solved.ErrorBound, solved.GapError), Is.InRange(0, 1e-6));
        Assert.That(solved.Values, Is.EqualTo(expected).Within(1e-8).Percent);
    }

    [Test]
    public void A_small_model_keeps_a_value_below_the_least()
    {
        var builder = new SspModelBuilder();
        builder.AddState().AddAction().AddOutcome(1, 1, 1);
        builder.AddState().AddAction().AddOutcome(SspModelBuilder.Goal, 1, 1e-300);
        Assert.That(Solver.Solve(builder.Build()).Values, Is.EqualTo((double[])[1, 1e-300]).Within(1e-9).Percent);
    }

    /// <summary>
    /// A gambler bets 1, 7 or a tenth of her aim, and pays 1 if she is ruined. Sweeps from 0 leave the values of the
    /// rich below 1e-300.
    /// </summary>
    [Test]
    public void Values_that_the_sweeps_leave_far_too_small_are_found_and_certified()
    {
        const int Aim = 10_001;
        int StateOf(int capital) => capital is 0 or Aim ? SspModelBuilder.Goal : capital - 1;
        int[] Stakes(int capital) =>
            [.. new[] { 1, 7, Aim / 10 }.Select(stake => new[] { stake, capital, Aim - capital }.Min())];
        var builder = new SspModelBuilder();
        for (var capital = 1; capital < Aim; capital++)
        {
            builder.AddState();
            foreach (var stake in Stakes(capital))
            {
                builder.AddAction()
                    .AddOutcome(StateOf(capital + stake), 0.49, 0)
                    .AddOutcome(StateOf(capital - stake), 0.51, stake == capital ? 1 : 0);
            }
        }

        var solution = Solver.Solve(builder.Build());
        double[] ruin = [1, .. solution.Values, 0];
        var swept = Enumerable.Range(1, Aim - 1).Select(capital =>
            Stakes(capital).Min(stake => (0.49 * ruin[capital + stake]) + (0.51 * ruin[capital - stake])));
        Assert.That(solution.ErrorBound, Is.InRange(0, 1e-6));
        Assert.That(solution.Values, Is.EqualTo(swept).Within(1e-8).Percent);
    }
}
