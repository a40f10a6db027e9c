-- Parcels for each carrier [owner: logistics]
CREATE TABLE marts.carrier_volume AS
SELECT carrier, count(*) AS parcels
FROM staging.orders
GROUP BY carrier;
