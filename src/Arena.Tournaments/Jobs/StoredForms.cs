using Arena.Engine;
using Arena.Results;

namespace Arena.Tournaments.Jobs;

/// <summary>Turns what the engine finds into the records that the store holds.</summary>
internal static class StoredForms
{
    public static EnvironmentFacts Of(ProblemKind kind, EnvironmentDescription description, ArrivalTrial? trial)
    {
        var first = description.Oracles.Count > 0 ? description.Oracles[0] : null;
        return new()
        {
            Kind = kind.Name,
            Observation = kind.Observation,
            States = description.States,
            Choices = description.Choices,
            StepLimit = description.Problem.StepLimit,
            StartValue = first?.StartValue,
            Arrival = trial is null ? null : new(trial.Episodes, trial.Truncated, trial.Slow),
            PrematureEpisodes = trial?.Premature ?? 0,
            ModelHash = description.ModelHash,
            Places = [.. first?.Places.Select(place => new Place(place.State, place.Action, place.Cell)) ?? []],
            Map = first?.Map ?? [],
        };
    }

    public static RunResult Of(Scorecard card, int run, ArrivalTrial? optimal, double seconds) => new(
        run, RunStatus.Finished)
    {
        Steps = card.Steps,
        Cost = card.Cost,
        Regret = card.Regret,
        Realized = card.Realized,
        RegretAtHalf = card.RegretAtHalf,
        LateRegret = card.LateRegret,
        Truncated = card.Truncated,
        Stalled = card.Truncations.Stalled(optimal),
        Stranded = card.Truncations.Stranded(optimal),
        Adjusted = card.Adjusted,
        Seconds = seconds,
        Detail = new(
            card.RegretCurve,
            card.RealizedCurve,
            [.. card.Diagnostics.Curves.ConvertAll(curve => new DiagnosticCurve(curve.Name, curve.Values))],
            CostliestPlaces(card.Places)),
    };

    private static PlaceRegret[] CostliestPlaces(double[] regrets)
    {
        var paid = new List<PlaceRegret>();
        for (var place = 0; place < regrets.Length; place++)
        {
            if (regrets[place] > 0)
            {
                paid.Add(new(place, (float)Math.Min(regrets[place], float.MaxValue)));
            }
        }

        return paid.Count <= RunDetail.MostPlaces
            ? [.. paid]
            : [.. paid.OrderByDescending(place => place.Regret).Take(RunDetail.MostPlaces)];
    }
}
