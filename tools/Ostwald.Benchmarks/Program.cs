using Ostwald.Simulator;
SyntheticPlant.Write(new PlantDesign("ten", "Synthetic ten-year plant", 4) { FirstDay = new(2014, 1, 6), ProjectCampaigns = 14, CampaignDays = 183 }, "/root/t/ten");
SyntheticPlant.Write(new PlantDesign("year", "Synthetic plant-year", 5) { HistoricCampaigns = 1, ProjectCampaigns = 1, CampaignDays = 122, IntervalSeconds = 2 }, "/root/t/year");
