using System.Text.Json.Nodes;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.Results;
using Ostwald.Tests.Living;

namespace Ostwald.Tests.CrossChecks;

/// <summary>A copy of the case "plain", with the edits that a careless or a dishonest plant might make.</summary>
internal sealed class PlainCase : IDisposable
{
    // The columns of its readings.
    public const int N2o = 1;
    public const int Flow = 2;
    public const int Temperature = 3;
    public const int Pressure = 4;
    public const int Ammonia = 5;
    public const int Acid = 7;

    public const string Projects = "P1 P2 P3";
    public const string Everywhere = "H1 H2 H3 B1 P1 P2 P3";

    public Folder Folder { get; } = Folder.Of("plain");

    public PlantInputs Inputs() => FolderInputs.Of(Folder.Path);

    public PlantResult Result() => Inputs().Calculate().Result();

    /// <summary>Edits the operating rows between two shares of each campaign's file.</summary>
    /// <param name="change">Is given the row's number too. Null empties the cell.</param>
    public PlainCase Edit(
        string campaigns,
        int column,
        Func<double, int, double?> change,
        double from = 0,
        double to = 1
    )
    {
        foreach (var campaign in campaigns.Split(' '))
        {
            var count = Rows(campaign).Count;
            Folder.EditRows(FileOf(campaign), (cells, row) =>
            {
                if (row >= (int)(from * count) && row < (int)(to * count) && double.Parse(cells[Temperature]) >= 800)
                {
                    cells[column] = $"{change(double.Parse(cells[column]), row):0.####}";
                }
            });
        }

        return this;
    }

    public PlainCase Scale(string campaigns, int column, double factor, double from = 0, double to = 1) =>
        Edit(campaigns, column, (value, _) => value * factor, from, to);

    public PlainCase Set(string campaigns, int column, double? value, double from = 0, double to = 1) =>
        Edit(campaigns, column, (_, _) => value, from, to);

    public PlainCase Unabated(string campaign, double from = 0) =>
        Edit(campaign, N2o, (value, _) => value + 1800, from);

    /// <summary>Sets members of plant.json, given as JSON.</summary>
    public PlainCase Plant(string members) => Change(plant => Merge(plant, members));

    public PlainCase Campaign(string id, string members) => Change(plant => Merge(CampaignIn(plant, id), members));

    public PlainCase Channel(string name, string members) =>
        Change(plant => Merge(plant["readings"]!["channels"]![name] ??= new JsonObject(), members));

    public PlainCase Remove(string id) => Change(plant => plant["campaigns"]!.AsArray().Remove(CampaignIn(plant, id)));

    public PlainCase Change(Action<JsonNode> change)
    {
        Folder.EditJson("plant.json", change);
        return this;
    }

    public PlainCase Quality(IEnumerable<object> tests, params object[] analysers)
    {
        Folder.Write("qa.json", OstwaldJson.Write(new { tests, analysers }));
        return this;
    }

    /// <summary>Stated functions for the baseline, and from then on.</summary>
    public PlainCase Functions(string channel, double baseline, double project, double intercept = 0) =>
        Quality([
            new
            {
                type = "calibration",
                channel,
                time = "2008-10-14T00:00",
                slope = baseline,
            },
            new
            {
                type = "calibration",
                channel,
                time = "2008-11-10T00:00",
                slope = project,
                intercept,
            },
        ]);

    /// <summary>Logs each day of a campaign as its meter has it, times a factor.</summary>
    public PlainCase Log(string campaign, Func<string, double> factorOfDay)
    {
        var days = Rows(campaign).GroupBy(cells => cells[0][..10], cells => double.Parse(cells[Acid]));
        var lines = days.Select(day => $"{day.Key},{day.Sum() * factorOfDay(day.Key):0.###}\n");
        Folder.Write("production.csv", $"date,tonnes\n{string.Concat(lines)}");
        return this;
    }

    public PlainCase Copy(string source, string id, int days, string kind)
    {
        string Later(string time) => $"{DateTimeOffset.Parse(time).AddDays(days):yyyy-MM-dd'T'HH:mm:sszzz}";

        File.Copy(Folder[FileOf(source)], Folder[FileOf(id)]);
        Folder.EditRows(FileOf(id), (cells, _) => cells[0] = Later(cells[0]));
        return Change(plant =>
        {
            var copy = CampaignIn(plant, source).DeepClone();
            copy["id"] = id;
            copy["kind"] = kind;
            copy["start"] = Later($"{copy["start"]}");
            copy["end"] = Later($"{copy["end"]}");
            plant["campaigns"]!.AsArray().Add(copy);
        });
    }

    public double N2oAt(string campaign, int row) => double.Parse(Rows(campaign)[row][N2o]);

    public void Dispose() => Folder.Dispose();

    private static string FileOf(string campaign) => $"readings/{campaign}.csv";

    private static JsonNode CampaignIn(JsonNode plant, string id) =>
        plant["campaigns"]!.AsArray().Single(campaign => (string?)campaign!["id"] == id)!;

    // Single quotes stand for double ones, which keeps the tests short.
    private static void Merge(JsonNode target, string members)
    {
        foreach (var (name, value) in JsonNode.Parse($"{{{members.Replace('\'', '"')}}}")!.AsObject())
        {
            target[name] = value?.DeepClone();
        }
    }

    private List<string[]> Rows(string campaign) =>
        [.. File.ReadLines(Folder[FileOf(campaign)]).Skip(1).Select(line => line.Split(','))];
}
