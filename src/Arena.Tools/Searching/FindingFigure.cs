using Arena.Reporting.Figures;
using Arena.Reporting.Tables;

namespace Arena.Tools.Searching;

/// <summary>
/// Draws a model and its twin as trees: from each state to its actions, and on to their outcomes. Bars beside an
/// action give the regret that the agent and its best rival paid on it.
/// </summary>
internal sealed class FindingFigure
{
    private const double Width = 520;
    private const double Row = 22;
    private const double Size = 10;
    private const double Radius = 9;

    // From left to right.
    private const double Margin = 10;
    private const double StateX = 22;
    private const double ActionX = 52;
    private const double ActionEnd = 172;
    private const double OutcomeX = 268;
    private const double BarX = 305;
    private const double BarLength = 160;

    private static readonly Style Line = new("#666666", "");
    private static readonly string[] Colours = ["#d55e00", "#0072b2"];

    private readonly List<Shape> shapes = [];
    private double y = Margin + Size;

    public static Drawing Of(Finding finding, string title)
    {
        var figure = new FindingFigure();
        figure.Write(title, 1.2 * Size);
        Score[] EntrantsOn(int part) =>
            [.. new[] { finding.Parts[part].Agent, finding.Rivals.FirstOrDefault()?[part] }.OfType<Score>()];
        var most = Enumerable.Range(0, finding.Parts.Count).SelectMany(EntrantsOn)
            .SelectMany(score => score.Regrets.Values).DefaultIfEmpty().Max();
        figure.Draw("The model, which starts in s1", finding.Model, EntrantsOn(0), most);
        if (finding.Twin is { Changed: var (state, action) } twin)
        {
            var changed = $"{SmallModel.ActionName(action)} in {twin.Model.StateName(state)}";
            figure.Draw($"Its twin, with other chances for {changed}", twin.Model, EntrantsOn(1), most);
        }

        return new(title, Width, figure.y, figure.shapes);
    }

    private static Label Centred(double x, double middle, string text, double anchor) =>
        new(x, middle + (Size * Label.CapitalHeight / 2), text, Size, anchor);

    private void Write(string text, double size)
    {
        var lines = new Label(Margin, y, text, size, 0).Wrapped(Width - (2 * Margin));
        shapes.AddRange(lines);
        y = lines[^1].Y + Row;
    }

    private void Draw(string heading, SmallModel model, Score[] entrants, double most)
    {
        Write(heading, 1.1 * Size);
        shapes.Add(new Label(ActionX, y, "Action (green if optimal)", Size, 0));
        shapes.Add(new Label(ActionEnd + 28, y, "Chance", Size, 0));
        var key = y - (Size * Label.Leading * (entrants.Length - 1));
        foreach (var (k, score) in entrants.Index())
        {
            var middle = key + (k * Size * Label.Leading) - (Size / 3);
            shapes.Add(Fill.Box(BarX, middle - 4, 8, 8, Colours[k]));
            shapes.Add(Centred(BarX + 12, middle, $"Mean regret of {score.Name}", 0));
        }

        y += Row;
        for (var state = 0; state < model.Goal; state++)
        {
            var top = y;
            for (var action = 0; action < model.States[state].Length; action++)
            {
                shapes.Add(new Stroke([(StateX, top), (StateX, y), (ActionX, y)], Line, 0.8));
                DrawBars([.. entrants.Select(score => score.RegretAt(model, (state, action)))], most);
                DrawAction(model, (state, action));
            }

            DrawState(model, state, StateX, top);
            y += Row / 3;
        }

        y += Row / 2;
    }

    private void DrawAction(SmallModel model, (int State, int Action) pair)
    {
        var top = y;
        foreach (var next in model[pair].Outcomes)
        {
            var tip = OutcomeX - Radius - 6;
            shapes.Add(new Stroke([(ActionEnd, top), (ActionEnd + 12, top), (ActionEnd + 12, y), (tip, y)], Line, 0.8));
            shapes.Add(new Stroke([(tip - 5, y - 3), (tip, y), (tip - 5, y + 3)], Line, 0.8));
            shapes.Add(new Label(ActionEnd + 28, y - 3, Ladder.Text(model[pair].Chances[next]), Size, 0));
            DrawState(model, next, OutcomeX, y);
            y += Row;
        }

        var isOptimal = model.IsOptimal(pair);
        var text = $"{SmallModel.ActionName(pair.Action)}: cost {Ladder.Text(model[pair].Cost)}";
        shapes.Add(Fill.Box(ActionX, top - Radius, ActionEnd - ActionX, 2 * Radius, isOptimal ? "#c7e9c0" : "#eeeeee"));
        shapes.Add(Centred(ActionX + 6, top, text, 0));
    }

    private void DrawBars(double[] regrets, double most)
    {
        foreach (var (k, regret) in regrets.Index().Where(_ => regrets.Any(regret => regret > 0)))
        {
            var middle = y - (Size / 2) + (k * Size);
            var length = BarLength * regret / most;
            shapes.Add(Fill.Box(BarX, middle - 4, Math.Max(1, length), 8, Colours[k]));
            shapes.Add(Centred(BarX + length + 5, middle, Format.Number(regret), 0));
        }
    }

    private void DrawState(SmallModel model, int state, double x, double middle)
    {
        var half = state == model.Goal ? 1.6 * Radius : 1.2 * Radius;
        shapes.Add(
            Fill.Box(x - half, middle - Radius, 2 * half, 2 * Radius, state == model.Goal ? "#fff0d9" : "#deebf7"));
        shapes.Add(Centred(x, middle, model.StateName(state), 0.5));
    }
}
