-- Grows tables, indices and strings, and gives them back.
CREATE TABLE numbers(n INTEGER PRIMARY KEY, square, text);
WITH RECURSIVE count(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM count WHERE n < 2000)
INSERT INTO numbers SELECT n, n * n % 1009, printf('%.*c', n % 300, char(97 + n % 26)) FROM count;
CREATE INDEX by_text ON numbers(text, square);
DELETE FROM numbers WHERE square % 3 = 0;
UPDATE numbers SET text = text || text WHERE n % 7 = 0;
SELECT square % 10, count(*), length(group_concat(text)) FROM numbers GROUP BY 1;
VACUUM;
PRAGMA integrity_check;
