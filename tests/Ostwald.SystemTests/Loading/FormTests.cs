using System.Net;

namespace Ostwald.SystemTests.Loading;

public sealed class FormTests(RunningSystem system)
{
    private Api Admin => system.Admin;

    [Theory]
    [MemberData(nameof(Forms.Names), MemberType = typeof(Forms))]
    public async Task Each_form_gives_its_figures_through_the_upload_route(string name)
    {
        using var folder = Forms.Copy(name);
        var route = $"plants/{folder.Id}/readings";
        var file = File.ReadAllBytes(Directory.GetFiles(folder["readings"]).Single());
        await Admin.RegisterAsync(folder);
        if (Forms.SettingAskedBy(name) is { } setting)
        {
            await Admin.RefusesAsync(HttpMethod.Post, route, file, HttpStatusCode.BadRequest, setting);
            Forms.Answer(folder, name);
            await Admin.RegisterAsync(folder);
        }

        await Admin.PostAsync(route, file);
        await AssertFiguresAsync(folder);
    }

    [Theory]
    [InlineData("pi-compressed")]
    [InlineData("totaliser")]
    public async Task Points_give_the_same_hours_in_any_order_of_files_and_an_audit_finds_them_sound(string name)
    {
        using var folder = Forms.Copy(name);
        Forms.Answer(folder, name);
        await Admin.RegisterAsync(folder);
        var plant = $"plants/{folder.Id}";
        var lines = File.ReadAllLines(Directory.GetFiles(folder["readings"]).Single());
        foreach (var rows in lines.Skip(1).Chunk(23).Reverse())
        {
            await Admin.PostAsync($"{plant}/readings?partial=true", $"{lines[0]}\n{string.Join('\n', rows)}\n");
        }

        await AssertFiguresAsync(folder);
        var minutes = await Admin.GetAsync($"{plant}/readings?resolution=minute&limit=1");
        Figures.Near(78000.5, (double)minutes["rows"]![0]!["values"]!["flow"]!, 1e-12);

        await Admin.PostAsync(
            $"{plant}/invalidations",
            new
            {
                from = "2023-12-30T02:00",
                to = "2023-12-30T03:10",
                reason = "r",
            }
        );
        await Admin.ResultAsync(folder.Id);
        await Admin.Cli.JsonAsync("audit", folder.Id, "--deep");
    }

    private async Task AssertFiguresAsync(Folder folder)
    {
        await Admin.ResultAsync(folder.Id);
        Forms.AssertFigures(folder, await Admin.GetAsync($"plants/{folder.Id}/annual/2023"));
    }
}
