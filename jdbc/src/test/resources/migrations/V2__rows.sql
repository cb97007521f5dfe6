-- A literal that looks like the end of a statement.
INSERT INTO singer (id, name) VALUES (1, 'a; -- b'), (2, 'c');

/* A hint before DML, and one inside it. */
@{other_engine.x=1} UPDATE singer SET name = 'hinted'
WHERE id IN (SELECT id FROM singer@{FORCE_INDEX=singer_name} WHERE name = 'c');
