namespace Arena.Cli.Checking;

/// <summary>The problems that an agent is checked on, as a tournament file with its models.</summary>
internal static class OddShapes
{
    private const string Header = "state,action,next_state,probability,cost\n";

    /// <summary>Writes the models to the folder, and returns the tournament's text.</summary>
    public static string WriteTo(string folder)
    {
        void Write(string name, string text) => File.WriteAllText(Path.Combine(folder, name), text);
        Write("single.csv", Header + "a,go,goal,0.5,1\na,go,a,0.5,1");
        Write(
            "uneven.csv",
            Header + "a,go,b,1,0\nb,back,a,1,2\nb,wait,b,1,1\nb,on,c,1,1\nb,leap,goal,1,9\nc,end,goal,1,0\nc,back,b,1,3"
        );
        Write("inputless.yaml", "{kind: positive, A: [[0.5]], B: [[]], E: [[1]], blocks: [0], s: [1], r: [], x0: [1]}");
        Write(
            "empty.yaml",
            "{kind: positive, A: [[0.5, 0.4], [0.2, 0.3]], B: [[-0.3, 0], [0, -0.1]], E: [[1, 0], [1, 0.5]], blocks: "
                + "[0, 2], s: [1, 2], r: [0.1, 0.1], x0: [1, 1]}"
        );
        return """
            episodes: 30
            environments:
              - {use: ssp, name: the paper's SSP, episodes: 2000, with: {stepLimit: 100}}
              - {use: ssp, name: one state and one action, with: {model: single.csv}}
              - {use: ssp, name: uneven actions and free steps, with: {model: uneven.csv, stepLimit: 100}}
              - {use: ssp, name: hidden costs, with: {hiddenCosts: true, stepLimit: 100}}
              - {use: positive, name: the paper's positive system, episodes: 500}
              - {use: positive, name: one state and no input, with: {model: inputless.yaml}}
              - {use: positive, name: an empty block and coupled limits, with: {model: empty.yaml}}
            """;
    }
}
